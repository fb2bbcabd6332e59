import type { DocumentKind, DocumentSummary } from "@switchyard/api";
import { isJsonObject, type Json } from "@switchyard/values";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import {
  addDelete,
  clientCommand,
  type ListOptions,
  listCommand,
  printList,
  report,
} from "../client/client-command.ts";
import { printJson, printStored } from "../output/print.ts";
import { ago } from "../output/table.ts";

import { addBadge, addRevisions, revisionNumber } from "./revisions.ts";

export const addDocuments =
  (kind: DocumentKind) =>
  (program: Command): void => {
    const things = `${kind}s`;
    const group = program.command(things).description(`List, show, compare, roll back and delete ${things}`);

    listCommand(group, `List ${things}, the last changed first`).action((options: ListOptions) =>
      printList<DocumentSummary>(things, options, {
        NAME: ({ name, pausedBy }) => (pausedBy ? `${name} (paused by ${pausedBy})` : name),
        ...(kind === "pipeline" && { ON: ({ on }) => [...new Set(eventTypes(on))].join(", ") || "(manual)" }),
        REVISION: ({ revision }) => revision,
        CHANGED: ({ savedAt }) => ago(savedAt),
      }),
    );

    clientCommand(group, "show <name>", `Print a ${kind}'s YAML`)
      .alias("get")
      .option("--revision <number>", "as it was then", revisionNumber)
      .action(async (name: string, options: ClientOptions & { revision?: number }) => {
        const past = options.revision ? ["revisions", String(options.revision)] : [];
        const stored = await ApiClient.from(options).json<{ yaml: string }>("GET", route(things, name, ...past));
        if (options.json) printJson(stored);
        else printStored(stored.yaml);
      });

    addDelete(group, kind);
    addRevisions(group, kind);
    if (kind === "pipeline") for (const add of [addPausing, addBadge]) add(group);
  };

function addPausing(group: Command): void {
  for (const [action, summary] of Object.entries({
    pause: "Keep events from starting a pipeline",
    resume: "End a pause",
  })) {
    clientCommand(group, `${action} <name>`, summary).action(async (name: string, options: ClientOptions) => {
      const reply = await ApiClient.from(options).json("POST", route("pipelines", name, action));
      report(options, reply, `pipeline ${name} ${action}d`);
    });
  }
}

function eventTypes(on: Json | undefined): string[] {
  if (Array.isArray(on)) return on.flatMap(eventTypes);
  if (isJsonObject(on)) return Object.keys(on);
  return typeof on === "string" ? [on] : [];
}
