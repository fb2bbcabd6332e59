import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { checkFile } from "@switchyard/pipeline";
import { parseConfig } from "@switchyard/service";
import { expect, test } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { SERVICES } from "../../apps/cli/src/server/services.ts";
import { catalogueWith, eventTypesSchema } from "../../libs/events/src/index.ts";
import { schemaErrors } from "../support/editor-schema.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const pages = ["README.md", ...readdirSync(join(root, "docs"), { recursive: true }).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readFileSync(join(root, name), "utf8") }));
const examples = pages.flatMap(({ name, text }) =>
  [...text.matchAll(/^```yaml\n(.*?)^```/gms)].map((found) => ({
    place: `${name}:${text.slice(0, found.index).split("\n").length}`,
    yaml: found[1],
  })),
);

const services = await Promise.all(Object.values(SERVICES).map((load) => load()));
// Any variable that an example reads has a value that suits a secret, an address or a key.
const env = new Proxy({}, { get: (_, name) => (/URL|WEBHOOK$/.test(name) ? "https://hooks.example/a" : "c2VjcmV0") });
const declared = (yaml) => catalogueWith(eventTypesSchema.parse(parseAllDocuments(yaml)[0].toJS().eventTypes));
const catalogue = new Map(examples.flatMap(({ yaml }) => [...declared(yaml)]));

function checkPipeline(yaml) {
  expect(checkFile(yaml, { catalogue }).problems.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(schemaErrors(yaml, catalogue)).toEqual([]);
}

/** By the key that an example starts with. Anything else is the server's configuration. */
const KINDS = [
  [/^(?:version|pipeline|agent|template|jobs):/, checkPipeline],
  [
    /^(?:on|if):/,
    (yaml) => checkPipeline(JSON.stringify({ pipeline: { stages: [{ steps: ["true"] }], ...parse(yaml) } })),
  ],
  [/^- /, (yaml) => checkPipeline(JSON.stringify({ pipeline: { stages: [{ steps: parse(yaml) }] } }))],
  [/^apiVersion:/, (yaml) => expect(parseAllDocuments(yaml).flatMap(({ errors }) => errors)).toEqual([])],
  [/^/, (text) => expect(() => parseConfig({ file: "example", text, env }, services)).not.toThrow()],
];

test.each(examples)("the example at $place is valid", ({ yaml }) => {
  const [, check] = KINDS.find(([start]) => start.test(yaml.replace(/^(?:#.*\n)+/, "")));
  check(yaml);
});

test("the editor's schema finds a misspelt key, event and filter", () => {
  for (const slip of ["stagse: []", "on: pussh", "on: { push: { brnches: a } }"]) {
    expect(schemaErrors(`pipeline: { ${slip} }`)).not.toEqual([]);
  }
});

test.each(pages)("every link in $name leads somewhere", ({ name, text }) => {
  const anchorsOf = (page) =>
    [...page.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const isBroken = ([, file, anchor]) => {
    const path = join(root, file ? join(dirname(name), file) : name);
    return !existsSync(path) || (anchor && !anchorsOf(readFileSync(path, "utf8")).includes(anchor));
  };
  expect([...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(isBroken).map(([link]) => link)).toEqual([]);
});
