import type { EventView } from "@switchyard/api";
import { type Json, stringifyJson } from "@switchyard/values";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import { clientCommand, type ListOptions, listCommand, printList } from "../client/client-command.ts";
import { decisionsOf, printDecisions } from "../client/events.ts";
import { MOMENT_HELP } from "../options.ts";
import { print, printJson, remark } from "../output/print.ts";
import { ago, printFields } from "../output/table.ts";
import { printVerdicts } from "../output/verdicts.ts";

const SUMMARY_LENGTH = 80;
const DECISIONS_SHOWN = 100;
/** The fields that tell most about an event come first in its summary. */
const TELLING = ["repo", "action", "branch", "tag", "pipeline", "service", "resource", "environment"];

export interface ShowOptions extends ClientOptions {
  pipeline?: string;
}

const asText = (value: Json | undefined): string => (typeof value === "string" ? value : stringifyJson(value));

export function addEvents(program: Command): void {
  const group = program.command("events").description("List events, and show why one did or did not start a pipeline");

  listCommand(group, "List events, newest first")
    .option("--type <type>", "only events of this type")
    .option("--source <name>", "only events from this source")
    .option("--search <words>", "only events whose fields have these words; field=text looks in one")
    .option("--since <time>", MOMENT_HELP)
    .option("--until <time>", "likewise")
    .action((options: ListOptions & Partial<Record<"type" | "source" | "search" | "since" | "until", string>>) =>
      printList<EventView>(
        "events",
        options,
        {
          ID: ({ id }) => id,
          TYPE: ({ type }) => type,
          SOURCE: ({ source }) => source,
          RECEIVED: ({ receivedAt }) => ago(receivedAt),
          FIELDS: summaryOf,
        },
        { type: options.type, source: options.source, q: options.search, since: options.since, until: options.until },
      ),
    );

  clientCommand(group, "show <id>", "Show an event's fields, and each pipeline's decision with its reason")
    .alias("why")
    .option("--pipeline <name>", "only this pipeline's decision")
    .action((id: string, options: ShowOptions) => showEvent(id, options, "table"));
}

export async function showEvent(id: string, options: ShowOptions, form: "table" | "clauses"): Promise<void> {
  const client = ApiClient.from(options);
  const event = await client.json<EventView>("GET", route("events", id));
  const decisions = await decisionsOf(
    client,
    id,
    options.pipeline,
    options.json || form === "table" ? undefined : DECISIONS_SHOWN + 1,
  );
  if (options.json) return printJson({ ...event, decisions });
  const fields = Object.entries(event.trigger).map(([name, value]) => [`trigger.${name}`, asText(value)]);
  printFields({
    Event: id,
    Type: event.type,
    Source: event.source,
    Received: `${event.receivedAt} (${ago(event.receivedAt)})`,
    "Replay of": event.replay && `${event.replay.of}, by ${event.replay.by}`,
    ...Object.fromEntries(fields),
  });
  print();
  if (!decisions?.length) return remark(decisions ? "No pipeline listens to it." : "It has not been decided yet.");
  if (form === "table") return printDecisions(decisions);
  printVerdicts(decisions.slice(0, DECISIONS_SHOWN));
  if (decisions.length > DECISIONS_SHOWN)
    remark("More pipelines listen to it; ask for one with --pipeline, or for all with --json.");
}

function summaryOf({ trigger }: EventView): string {
  const names = new Set([...TELLING.filter((name) => name in trigger), ...Object.keys(trigger)]);
  const text = [...names].map((name) => `${name}=${asText(trigger[name])}`).join(" ");
  return text.length > SUMMARY_LENGTH ? `${text.slice(0, SUMMARY_LENGTH - 1)}…` : text;
}
