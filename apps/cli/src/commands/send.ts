import type { DecisionView, RunView } from "@switchyard/api";
import { type Command, Option } from "commander";
import { ApiClient, type ClientOptions, Refusal } from "../client/api-client.ts";
import { clientCommand } from "../client/client-command.ts";
import { type AcceptedEvent, awaitDecisions, postEvent, printDecisions } from "../client/events.ts";
import { followRun } from "../client/follow-run.ts";
import { EVENT_HELP, eventBody, FIELD_HELP } from "../files/event-body.ts";
import { print, printJson, remark } from "../output/print.ts";
import { inert } from "../output/text.ts";

interface SendOptions extends ClientOptions {
  key?: string;
  wait: boolean;
  follow?: boolean;
}

export function addSend(program: Command): void {
  clientCommand(program, "send", "Send an event, and show what it starts")
    .argument("<event>", EVENT_HELP)
    .argument("[fields...]", FIELD_HELP)
    .option("--key <id>", "the delivery's id: sending it again starts nothing new")
    .option("--no-wait", "return once the event is stored")
    .addOption(new Option("-f, --follow", "show each run's log, and exit with 1 unless all succeed").conflicts("wait"))
    .action(send);
}

async function send(event: string, fields: string[], options: SendOptions): Promise<void> {
  const client = ApiClient.from(options);
  /** A sender's token may post events and read nothing. */
  const unlessForbidden = (error: unknown): undefined => {
    if (options.follow || !(error instanceof Refusal && error.status === 403)) throw error;
  };
  const events: (AcceptedEvent & { decisions?: DecisionView[] })[] = [];
  for (const accepted of await postEvent(client, await eventBody(event, fields), options.key)) {
    const { id, type, duplicate } = accepted;
    if (!options.json) print(`event ${id} (${inert(type)}) ${duplicate ? "was already stored" : "stored"}`);
    const decisions = options.wait ? await awaitDecisions(client, id).catch(unlessForbidden) : undefined;
    events.push({ ...accepted, decisions });
    if (options.json || !decisions) continue;
    if (decisions.length > 0) printDecisions(decisions);
    else remark("No pipeline listens to it.");
  }
  const runs: RunView[] = [];
  for (const { outcome, runId } of options.follow ? events.flatMap(({ decisions = [] }) => decisions) : []) {
    if (outcome === "started" && runId) runs.push(await followRun(client, runId, options));
  }
  if (options.json) printJson({ events, runs: options.follow ? runs : undefined });
}
