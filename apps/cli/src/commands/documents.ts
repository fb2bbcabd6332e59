import type { DocumentKind, DocumentSummary } from "@switchyard/api";
import { isJsonObject, type Json } from "@switchyard/values";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import { addDelete, clientCommand, type ListOptions, listCommand, printList } from "../client/client-command.ts";
import { printJson } from "../output/print.ts";
import { ago } from "../output/table.ts";
import { inertLog } from "../output/text.ts";

export const addDocuments =
  (kind: DocumentKind) =>
  (program: Command): void => {
    const things = `${kind}s`;
    const group = program.command(things).description(`List, show and delete ${things}`);

    listCommand(group, `List ${things}, the last changed first`).action((options: ListOptions) =>
      printList<DocumentSummary>(things, options, {
        NAME: ({ name }) => name,
        ...(kind === "pipeline" && { ON: ({ on }) => [...new Set(eventTypes(on))].join(", ") || "(manual)" }),
        REVISION: ({ revision }) => revision,
        CHANGED: ({ savedAt }) => ago(savedAt),
      }),
    );

    clientCommand(group, "show <name>", `Print a ${kind}'s YAML`)
      .alias("get")
      .action(async (name: string, options: ClientOptions) => {
        const stored = await ApiClient.from(options).json<{ yaml: string }>("GET", route(things, name));
        if (options.json) printJson(stored);
        else process.stdout.write(process.stdout.isTTY ? inertLog(stored.yaml) : stored.yaml);
      });

    addDelete(group, kind);
  };

function eventTypes(on: Json | undefined): string[] {
  if (Array.isArray(on)) return on.flatMap(eventTypes);
  if (isJsonObject(on)) return Object.keys(on);
  return typeof on === "string" ? [on] : [];
}
