import { expect, test } from "vitest";
import { FIELDS } from "../src/catalogue/fields.ts";
import { BUILT_IN_EVENTS, CODEBASE_FIELDS, type Filter } from "../src/index.ts";

const code = (name: string) => `\`${name}\``;
const codes = (names: readonly string[]) => names.map(code).join(", ");

function table(head: string[], rows: string[][]) {
  const line = (cells: string[]) => `| ${cells.join(" | ")} |`;
  return [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
}

function describeFilter([key, filter]: [string, Filter]) {
  if (filter.test === "at-least") return `${code(key)} (least ${code(filter.field)})`;
  if (filter.test === "review" || key.endsWith("-ignore")) return code(key);
  return `${code(key)} (${code(filter.field)})`;
}

function referencePage() {
  const types = [...BUILT_IN_EVENTS.values()];
  const groups = [...new Set(types.map(({ group }) => group))].map((group) => {
    const members = types.filter((type) => type.group === group);
    const shared = Object.keys(members[0].fields).filter((name) => members.every(({ fields }) => name in fields));
    const rows = members.map(({ name, about, filters, fields }) => [
      code(name),
      about,
      Object.entries(filters).map(describeFilter).join(", "),
      codes(Object.keys(fields).filter((field) => !shared.includes(field))),
    ]);
    const lead = shared.length > 0 ? `All have ${codes(shared)}.\n\n` : "";
    return `## ${group}\n\n${lead}${table(["Event", "Meaning", "Filters (field tested)", "Fields"], rows)}`;
  });
  const actions = types.flatMap(({ name, filters: { types: filter } }) =>
    filter?.test === "patterns" && filter.known
      ? [[code(name), codes(filter.known), filter.implied ? codes(filter.implied) : "all"]]
      : [],
  );
  const fields = Object.entries(FIELDS).map(([name, { type, about }]) => [code(name), type, about]);
  return `<!-- Generated from the catalogue in libs/events: pnpm exec vitest run libs/events --update -->

# Event reference

Every built-in event type, with the filters that \`on:\` takes for it and the fields that \`trigger.*\` reads. Any field
may be absent, and fields that a sender adds are kept. [Triggers](triggers.md) explains matching, and
[Sources](sources/README.md) where events come from.

${groups.join("\n\n")}

## Values of \`types\`

${table(["Event", "Values", "Without `types`"], actions)}

## Fields

${table(["Field", "Type", "Meaning"], fields)}

Every event also has \`trigger.event\` (its type), \`trigger.payload\` (the body) and \`trigger.header['Name']\`.

Harness's spellings work too: \`trigger.prNumber\`, \`prTitle\`, \`repoUrl\`, \`repoName\`, \`gitUser\` and \`type\` (\`Webhook\`,
\`Scheduled\` or \`Manual\`), and under \`codebase\`: ${codes(CODEBASE_FIELDS)}.
`;
}

test("docs/events.md is what the catalogue generates", async () => {
  await expect(referencePage()).toMatchFileSnapshot("../../../docs/events.md");
});

test("every filter tests a field that its event has, or that the reviews it hears have", () => {
  const review = BUILT_IN_EVENTS.get("pull_request_review");
  for (const type of BUILT_IN_EVENTS.values()) {
    for (const filter of Object.values(type.filters)) {
      expect(Object.keys((filter.test === "review" ? review : type).fields), type.name).toContain(filter.field);
    }
  }
});
