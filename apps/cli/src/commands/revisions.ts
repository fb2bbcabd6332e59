import type { BadgeView, Diff, DocumentKind, RevisionView, Saved } from "@switchyard/api";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import { clientCommand, fetchList, type ListOptions, report } from "../client/client-command.ts";
import { wholeNumber } from "../options.ts";
import { print, printJson, printStored, remark } from "../output/print.ts";
import { ago, printTable } from "../output/table.ts";
import { type Colour, inert, paint } from "../output/text.ts";

const DIFF_COLOURS: Record<string, Colour> = { "+": "green", "-": "red", "@": "cyan" };

export const revisionNumber = wholeNumber(1, Number.MAX_SAFE_INTEGER);

export function addRevisions(group: Command, kind: DocumentKind): void {
  const things = `${kind}s`;

  clientCommand(group, "history <name>", `List a ${kind}'s revisions, newest first`)
    .alias("revisions")
    .option("-n, --limit <count>", "how many to show", wholeNumber(1, 1_000_000), 50)
    .action(async (name: string, options: ListOptions) => {
      const page = await fetchList<RevisionView>(
        ApiClient.from(options),
        route(things, name, "revisions"),
        options.limit,
      );
      if (options.json) return printJson(page);
      printTable(page.items, {
        REVISION: ({ revision, deleted }) => `${revision}${deleted ? " (deleted)" : ""}`,
        SAVED: ({ savedAt }) => ago(savedAt),
        BY: ({ savedBy, owner }) => savedBy ?? owner,
      });
    });

  clientCommand(group, "diff <name>", `Show what changed between two revisions of a ${kind}`)
    .argument("[from]", "a revision (default: the one before)", revisionNumber)
    .argument("[to]", "a revision (default: the newest)", revisionNumber)
    .action(async (name: string, from: number | undefined, to: number | undefined, options: ClientOptions) => {
      const found = await ApiClient.from(options).json<Diff>("GET", route(things, name, "diff"), {
        query: { from, to },
      });
      if (options.json) return printJson(found);
      if (!found.diff) remark(`Revisions ${found.from} and ${found.to} are the same.`);
      printStored(found.diff.replace(/^[-+@].*/gm, (line) => paint(DIFF_COLOURS[line.charAt(0)], line)));
    });

  clientCommand(group, "rollback <name>", `Store an earlier revision of a ${kind} again`)
    .argument("[revision]", "(default: the one before the newest)", revisionNumber)
    .action(async (name: string, revision: number | undefined, options: ClientOptions) => {
      const saved = await ApiClient.from(options).json<Saved & { restored: number }>(
        "POST",
        route(things, name, "rollback"),
        { body: { revision } },
      );
      report(
        options,
        saved,
        `${kind} ${name} has the text of revision ${saved.restored}, as revision ${saved.revision}`,
      );
    });
}

export function addBadge(group: Command): void {
  clientCommand(group, "badge <name>", "Let anyone see a pipeline's status, and print the badge's Markdown")
    .option("--label <text>", "in place of the pipeline's name")
    .option("--off", "take the badge away")
    .action(async (name: string, options: ClientOptions & { label?: string; off?: boolean }) => {
      const [client, path] = [ApiClient.from(options), route("pipelines", name, "badge")];
      if (options.off) {
        await client.open("DELETE", path);
        return report(options, { enabled: false }, `pipeline ${name} has no badge`);
      }
      const badge = await client.json<BadgeView>("PUT", path, { body: { label: options.label } });
      if (options.json) printJson(badge);
      else print(inert(`![${name}](${badge.url ?? client.url + badge.path})`));
    });
}
