import type { RefusalView, SourceView } from "@switchyard/api";
import type { Command } from "commander";
import { type ListOptions, listCommand, printList } from "../client/client-command.ts";
import { ago } from "../output/table.ts";

export function addSources(program: Command): void {
  const group = program.command("sources").description("List where webhooks come in");
  listCommand(group, "List sources, with their last delivery").action((options: ListOptions) =>
    printList<SourceView>("sources", options, {
      NAME: ({ name }) => name,
      TYPE: ({ type }) => type,
      "LAST DELIVERY": ({ lastDelivery: last }) => (last ? `${ago(last.at)} (${last.status})` : "none"),
      URL: ({ url, path }) => url ?? path,
    }),
  );
}

export function addRefusals(program: Command): void {
  const group = program.command("refusals").description("List webhooks that gave no event, and why");
  listCommand(group, "List refused webhooks, newest first")
    .option("--source <name>", "only this source's")
    .option("--ignored", "list those that were answered 200 and ignored, such as pings")
    .action((options: ListOptions & { source?: string; ignored?: boolean }) =>
      printList<RefusalView>(
        "refusals",
        options,
        {
          WHEN: ({ at }) => ago(at),
          SOURCE: ({ source }) => source,
          ANSWER: ({ status, alike }) => `${status}${alike ? ` ×${alike + 1}` : ""}`,
          FROM: ({ address }) => address,
          REASON: ({ reason }) => reason,
        },
        { source: options.source, status: options.ignored ? 200 : undefined },
        options.ignored ? "ignored webhooks" : "refused webhooks",
      ),
    );
}
