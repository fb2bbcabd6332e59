import { type Bus, hasEnded, type Run } from "@switchyard/bus";
import { HttpProblem } from "@switchyard/service";
import { deriveId } from "@switchyard/values";
import { awaitAdmission } from "./await-effect.ts";
import type { ApiContext } from "./context.ts";
import { type RunView, runView } from "./run-view.ts";

export interface Rerun {
  from?: "start" | "failed" | undefined;
  by: string;
  comment?: string | undefined;
  key: string | undefined;
}

/** Asks for a new run of the same event and revision. */
export async function rerun(
  { bus }: ApiContext,
  run: Run,
  { from = "start", by, comment, key }: Rerun,
): Promise<RunView> {
  const { pipeline, revision, eventId, eventType, about, origin } = run;
  await refuseIfHopeless(bus, run, from);
  const runId = key === undefined ? await nextRetryId(bus, run) : deriveId("retry", run.id, "key", key);
  const what = `retry of #${run.number}${from === "failed" ? " from its failed stage" : ""}`;
  const reason = `${what}, by ${by}${comment ? `: ${comment}` : ""}`;
  const at = Date.now();
  // A refusal stands, even if the request would now be admitted.
  if (!(await bus.runs.refusal(runId))) {
    const retry = { of: run.id, from, at };
    await bus.runInputs.send({ v: 1, kind: "request", runId, eventId, pipeline, revision, origin, reason, retry });
  }
  const admitted = await awaitAdmission(bus, runId, eventId);
  if (admitted) return runView(admitted);
  const asked = { id: runId, pipeline, revision, eventId, eventType, about, cause: reason, retryOf: run.id };
  const createdAt = new Date(at).toISOString();
  const waiting = "waiting for a dispatcher";
  return { ...asked, number: 0, status: "queued", reason: waiting, createdAt, steps: [], waitingFor: [], verdicts: [] };
}

async function refuseIfHopeless(bus: Bus, run: Run, from: Rerun["from"]): Promise<void> {
  const refusal = (why: string): HttpProblem => new HttpProblem(409, `the run cannot be retried: ${why}`);
  if (!hasEnded(run.status)) throw refusal(`it is ${run.status}; cancel it or wait for its end`);
  if (from === "failed" && run.status === "succeeded") throw refusal('it has no failed stage; use "start"');
  if (!(await bus.events.get(run.eventId))) throw refusal("its event has expired");
  const { origin } = run;
  if (!origin && !(await bus.pipelines.get(run.pipeline))) throw refusal(`the pipeline "${run.pipeline}" was deleted`);
  if (!origin) return;
  const repository = (await bus.repositories.all()).find(({ path }) => path === origin.repo);
  if (!repository) throw refusal(`the repository ${origin.repo} is no longer enabled`);
  if (origin.privileged && !repository.privileged)
    throw refusal(`${origin.repo} is no longer privileged; replay its event`);
}

/** While one retry of a run is under way, asking again gives that one, so a double click runs nothing twice. */
async function nextRetryId(bus: Bus, { id }: Run): Promise<string> {
  for (let turn = 1; ; turn++) {
    const runId = deriveId("retry", id, String(turn));
    const earlier = await bus.runs.get(runId);
    if (earlier ? !hasEnded(earlier.value.status) : !(await bus.runs.refusal(runId))) return runId;
  }
}
