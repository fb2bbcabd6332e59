import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { LogRecord } from "@switchyard/api";
import { EXIT, Failure } from "../failure.ts";
import { inertLines, inertLog, paint } from "../output/text.ts";
import { type ApiClient, patiently, route } from "./api-client.ts";

const RECONNECT_MS = 500;

export interface LogOptions {
  follow?: boolean;
  step?: string;
  times?: boolean;
  json?: boolean;
}

/** Prints a run's log. When following, it goes on where it was after a lost connection. */
export async function printLog(client: ApiClient, runId: string, options: LogOptions): Promise<void> {
  const { follow, step } = options;
  const render = options.json
    ? (record: LogRecord) => `${inertLines(JSON.stringify(record))}\n`
    : textRenderer(options);
  let after: string | undefined;
  const open = (): Promise<Response> =>
    client.open("GET", route("runs", runId, "logs"), { query: { format: "json", follow, step, after }, streams: true });
  for (let reply = await open(); ; reply = await patiently(open)) {
    try {
      for await (const record of recordsOf(reply)) {
        after = record.cursor;
        if (!process.stdout.write(render(record))) await once(process.stdout, "drain").catch(() => {});
        if (process.stdout.errored) return;
      }
      return;
    } catch (error) {
      if (!follow || error instanceof SyntaxError) throw new Failure("the log was cut off", EXIT.unreachable);
      await sleep(RECONNECT_MS);
    }
  }
}

async function* recordsOf({ body }: Response): AsyncGenerator<LogRecord> {
  let rest = "";
  for await (const text of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    const lines = (rest + text).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line);
  }
}

/** On a terminal, a heading marks each change of step. A pipe gets what the steps printed and no more. */
function textRenderer({ times }: LogOptions): (record: LogRecord) => string {
  const { isTTY } = process.stdout;
  let lastHeading = "";
  let isLineStart = true;
  return ({ at, stage, step, attempt, text }) => {
    const time = times ? `${paint("dim", at)} ` : "";
    const shown = (isLineStart ? time : "") + (isTTY ? inertLog(text) : text).replace(/\n(?!$)/g, `\n${time}`);
    isLineStart = text.endsWith("\n");
    const heading = `── ${[stage, step].filter(Boolean).join(" / ")}${attempt > 1 ? ` (attempt ${attempt})` : ""}`;
    if (!isTTY || heading === lastHeading) return shown;
    lastHeading = heading;
    return `${paint("cyan", inertLines(heading))}\n${shown}`;
  };
}
