import { randomUUID } from "node:crypto";
import type { RangeReplay, ReplayedEvent } from "@switchyard/api";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, patiently, route } from "../client/api-client.ts";
import { clientCommand } from "../client/client-command.ts";
import { awaitDecisions } from "../client/events.ts";
import { EXIT, Failure } from "../failure.ts";
import { MOMENT_HELP } from "../options.ts";
import { print, printJson, remark } from "../output/print.ts";
import { inert, plural } from "../output/text.ts";
import { printVerdicts } from "../output/verdicts.ts";

interface ReplayOptions extends ClientOptions {
  pipeline?: string;
  dryRun?: boolean;
  since?: string;
  until?: string;
  type?: string;
  source?: string;
  key?: string;
}

export function addReplay(program: Command): void {
  clientCommand(program, "replay", "Send a stored event, or a period's events, to today's pipelines")
    .argument("[event]", "an event's id")
    .option("--since <time>", `replay a period: ${MOMENT_HELP}`)
    .option("--until <time>", "likewise (default: now)")
    .option("--type <type>", "only the period's events of this type")
    .option("--source <name>", "only the period's events from this source")
    .option("--pipeline <name>", "start no other pipeline")
    .option("--dry-run", "say what would start, and store nothing")
    .option("--key <text>", "a repeat with the same key replays only what is still missing")
    .action((event: string | undefined, options: ReplayOptions) => {
      const hasPeriod = [options.since, options.until, options.type, options.source].some((each) => each !== undefined);
      if (event ? hasPeriod : options.since === undefined) {
        throw new Failure("give either an event's id, or --since with its filters", EXIT.usage);
      }
      const keyed = { ...options, key: options.key ?? randomUUID() };
      return event ? replayOne(event, keyed) : replayPeriod(keyed);
    });
}

async function replayOne(
  id: string,
  { pipeline, dryRun, key, ...options }: ReplayOptions & { key: string },
): Promise<void> {
  const client = ApiClient.from(options);
  const call = { body: { pipeline, dryRun }, headers: { "idempotency-key": key } };
  const replayed = await client.json<ReplayedEvent>("POST", route("events", id, "replay"), call);
  const decisions = replayed.id ? await awaitDecisions(client, replayed.id, pipeline) : replayed.decisions;
  if (options.json) return printJson({ ...replayed, decisions });
  print(replayed.id ? `event ${id} replayed as ${replayed.id}` : `A replay of event ${id} would give:`);
  printVerdicts(decisions);
  if (decisions.length === 0) remark("No pipeline matches it.");
}

async function replayPeriod({
  pipeline,
  dryRun,
  since,
  until,
  type,
  source,
  key,
  ...options
}: ReplayOptions & { key: string }): Promise<void> {
  const client = ApiClient.from(options);
  const items: ReplayedEvent[] = [];
  const totals = { events: 0, runs: 0, ranBefore: 0 };
  let cursor: string | undefined;
  do {
    const call = {
      body: { pipeline, dryRun, since, until, type, source, cursor },
      headers: { "idempotency-key": key },
    };
    const ask = (): Promise<RangeReplay> => client.json<RangeReplay>("POST", route("replays"), call);
    const page = await (cursor ? patiently(ask) : ask()).catch((error) => {
      const mayHaveBegun = cursor !== undefined || error.status >= 500;
      if (!dryRun && mayHaveBegun) remark(`To go on without sending any event twice, repeat this with --key ${key}`);
      throw error;
    });
    for (const item of page.items) {
      const started = item.decisions.filter(({ outcome }) => outcome === "started");
      totals.events += 1;
      totals.runs += started.length;
      totals.ranBefore += started.filter(({ ranBefore }) => ranBefore).length;
      if (options.json) items.push(item);
      else if (started.length > 0)
        print(
          inert(`${item.receivedAt}  ${item.of}  ${item.type} → ${started.map((each) => each.pipeline).join(", ")}`),
        );
    }
    cursor = page.next ?? undefined;
  } while (cursor);
  if (options.json) return printJson({ dryRun: dryRun === true, ...totals, items });
  const repeats = totals.ranBefore > 0 ? `; ${totals.ranBefore} of those ran the first time too` : "";
  print(
    `${plural(totals.events, "event")} ${dryRun ? "would be replayed" : "replayed"}, for up to ${plural(totals.runs, "run")}${repeats}`,
  );
}
