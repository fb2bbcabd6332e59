import { setTimeout as sleep } from "node:timers/promises";
import type { RunView } from "@switchyard/api";
import { EXIT } from "../failure.ts";
import { remark } from "../output/print.ts";
import { took } from "../output/table.ts";
import { colourOf, inert, paint } from "../output/text.ts";
import { type ApiClient, patiently, route } from "./api-client.ts";
import { printLog } from "./run-log.ts";

const POLL_MS = 250;

export type OpenGate = RunView["waitingFor"][number];

export interface FollowOptions {
  /** Print nothing on standard output. */
  json?: boolean;
  onGate?(gate: OpenGate): Promise<unknown>;
}

const hasEnded = ({ status }: RunView): boolean => ["succeeded", "failed", "cancelled"].includes(status);

/** Shows a run's log until it ends, then how it ended. Unless it succeeded, the command will exit with 1. */
export async function followRun(client: ApiClient, id: string, options: FollowOptions): Promise<RunView> {
  const done = new AbortController();
  const log = options.json ? undefined : printLog(client, id, { follow: true });
  const [run] = await Promise.all([watch(client, id, options, done.signal), log]).finally(() => done.abort());
  const status = paint(colourOf(run.status), run.status, process.stderr);
  const details = `${took(run) ? ` after ${took(run)}` : ""}${run.reason ? `: ${inert(run.reason)}` : ""}`;
  process.stderr.write(`${run.pipeline} #${run.number} ${status}${details}\n`);
  if (run.status !== "succeeded") process.exitCode = EXIT.failed;
  return run;
}

async function watch(client: ApiClient, id: string, { onGate }: FollowOptions, signal: AbortSignal): Promise<RunView> {
  let announced: string[] = [];
  for (;;) {
    const run = await patiently(() => client.json<RunView>("GET", route("runs", id)));
    if (hasEnded(run)) return run;
    for (const gate of run.waitingFor.filter(({ key }) => !announced.includes(key))) {
      remark(`${inert(gate.step)} waits for a person: ${inert(gate.message)}`);
      if (onGate) await onGate(gate);
      else remark(`Answer with: switchyard runs approve|reject${gate.kind === "approval" ? "" : "|retry"} ${id}`);
    }
    announced = run.waitingFor.map(({ key }) => key);
    await sleep(POLL_MS, undefined, { signal });
  }
}
