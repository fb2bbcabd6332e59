import type { EventView } from "@switchyard/api";
import { type Json, stringifyJson } from "@switchyard/values";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import { clientCommand, type ListOptions, listCommand, printList } from "../client/client-command.ts";
import { decisionsOf, printDecisions } from "../client/events.ts";
import { print, printJson, remark } from "../output/print.ts";
import { ago, printFields } from "../output/table.ts";

const SUMMARY_LENGTH = 80;
/** The fields that tell most about an event come first in its summary. */
const TELLING = ["repo", "action", "branch", "tag", "pipeline", "service", "resource", "environment"];

const asText = (value: Json | undefined): string => (typeof value === "string" ? value : stringifyJson(value));

export function addEvents(program: Command): void {
  const group = program.command("events").description("List events, and show why one did or did not start a pipeline");

  listCommand(group, "List events, newest first")
    .option("--type <type>", "only events of this type")
    .action((options: ListOptions & { type?: string }) =>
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
        { type: options.type },
      ),
    );

  clientCommand(group, "show <id>", "Show an event's fields, and each pipeline's decision with its reason")
    .alias("why")
    .option("--pipeline <name>", "only this pipeline's decision")
    .action(async (id: string, options: ClientOptions & { pipeline?: string }) => {
      const client = ApiClient.from(options);
      const event = await client.json<EventView>("GET", route("events", id));
      const decisions = await decisionsOf(client, id, options.pipeline);
      if (options.json) return printJson({ ...event, decisions });
      const fields = Object.entries(event.trigger).map(([name, value]) => [`trigger.${name}`, asText(value)]);
      const received = `${event.receivedAt} (${ago(event.receivedAt)})`;
      printFields({
        Event: id,
        Type: event.type,
        Source: event.source,
        Received: received,
        ...Object.fromEntries(fields),
      });
      print();
      if (decisions?.length) printDecisions(decisions);
      else remark(decisions ? "No pipeline listens to it." : "It has not been decided yet.");
    });
}

function summaryOf({ trigger }: EventView): string {
  const names = new Set([...TELLING.filter((name) => name in trigger), ...Object.keys(trigger)]);
  const text = [...names].map((name) => `${name}=${asText(trigger[name])}`).join(" ");
  return text.length > SUMMARY_LENGTH ? `${text.slice(0, SUMMARY_LENGTH - 1)}…` : text;
}
