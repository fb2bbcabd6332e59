import { hasEnded, type Run } from "@switchyard/bus";
import { callerOf, HttpProblem, ROOT_NAME } from "@switchyard/service";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { awaitEffect } from "../await-effect.ts";
import type { Routes } from "../context.ts";
import { idempotencyKey, validBody } from "../requests.ts";
import { rerun } from "../rerun.ts";
import { route } from "../route.ts";
import { openGates, type RunView, runShape, runView } from "../run-view.ts";
import { IDEMPOTENCY_KEY, noFields } from "../shapes.ts";
import { existingRun } from "./runs.ts";

const SUMMARIES = {
  approve: "Let a waiting run go on",
  reject: "Fail a waiting run",
  retry: "Run an ended run again, or a failed step that waits for a person",
};

const decisionSchema = z.strictObject({
  step: z.string().optional(),
  /** Only for `SWITCHYARD_TOKEN`, which does not say who holds it. */
  by: z.string().trim().min(1, "must not be empty").max(200, "must be at most 200 characters").optional(),
  comment: z.string().max(2000, "must be at most 2,000 characters").optional(),
});

const retrySchema = decisionSchema.extend({ from: z.enum(["start", "failed"]).optional() });

type Verdict = keyof typeof SUMMARIES;
type Decision = z.infer<typeof decisionSchema>;

const audited = (request: FastifyRequest): { details: Record<string, string> } => ({
  details: { ...validBody(request, retrySchema) },
});

export const runActionRoutes: Routes = (http, context) => {
  const { bus } = context;
  function refuseIfEnded(run: Run): Run {
    if (hasEnded(run.status)) throw new HttpProblem(409, `the run has already ended: it ${endingOf(run)}`);
    return run;
  }

  async function viewOnce(run: Run, hasHappened: (now: Run) => boolean): Promise<RunView> {
    let latest = run;
    await awaitEffect(async () => {
      latest = await existingRun(bus, run.id);
      return hasEnded(latest.status) || hasHappened(latest);
    });
    return runView(latest);
  }

  async function decide(run: Run, verdict: Verdict, { step, comment }: Decision, by: string): Promise<RunView> {
    const gate = chooseGate(refuseIfEnded(run), verdict, step);
    await bus.runInputs.send({ v: 1, kind: "decide", runId: run.id, verdict, gate, by, comment });
    return viewOnce(
      run,
      (now) => verdictCount(now) > verdictCount(run) || openGates(now).every(({ id }) => id !== gate),
    );
  }

  route(
    http,
    "POST /runs/:id/cancel",
    { summary: "Stop a run", body: noFields, reply: runShape, statuses: [202] },
    async ({ params, request }) => {
      const run = refuseIfEnded(await existingRun(bus, params.id));
      await bus.runInputs.send({ v: 1, kind: "cancel", runId: run.id, by: callerOf(request).name });
      return viewOnce(run, () => false);
    },
  );

  for (const verdict of ["approve", "reject"] as const) {
    route(
      http,
      `POST /runs/:id/${verdict}`,
      { summary: SUMMARIES[verdict], body: decisionSchema, reply: runShape, statuses: [202], audited },
      async ({ params, body, request }) => {
        const by = deciderOf(request, body);
        return decide(await existingRun(bus, params.id), verdict, body, by);
      },
    );
  }

  route(
    http,
    "POST /runs/:id/retry",
    {
      summary: SUMMARIES.retry,
      body: retrySchema,
      headers: IDEMPOTENCY_KEY,
      reply: runShape,
      statuses: [202],
      audited,
    },
    async ({ params, body, request, reply }) => {
      const by = deciderOf(request, body);
      const run = await existingRun(bus, params.id);
      if (body.from !== undefined && body.step !== undefined)
        throw new HttpProblem(422, 'give "from" or "step", not both');
      if (body.from === undefined && (!hasEnded(run.status) || body.step !== undefined))
        return decide(run, "retry", body, by);
      const again = await rerun(context, run, { ...body, by, key: idempotencyKey(request) });
      reply.header("location", `/api/v1/runs/${again.id}`);
      return again;
    },
  );
};

function deciderOf(request: FastifyRequest, { by: stated }: Decision): string {
  const { name } = callerOf(request);
  // Else one token could pass for all the approvers that a step asks for.
  if (stated !== undefined && stated !== name && name !== ROOT_NAME) {
    throw new HttpProblem(403, `token "${name}" decides in its own name; leave "by" out`);
  }
  return stated ?? name;
}

const verdictCount = (run: Run): number => runView(run).verdicts.length;

const endingOf = ({ status }: Run): string => (status === "cancelled" ? "was cancelled" : status);

function chooseGate(run: Run, verdict: Verdict, step: string | undefined): string {
  const open = openGates(run).filter(({ kind }) => verdict !== "retry" || kind === "intervention");
  const [chosen, ...others] = open.filter((gate) => step === undefined || step === gate.step || step === gate.key);
  if (chosen && others.length === 0) return chosen.id;
  const wanted = verdict === "retry" ? "a retry" : "a decision";
  if (open.length === 0) throw new HttpProblem(409, `nothing in this run waits for ${wanted}`);
  const fault = chosen ? `several steps wait for ${wanted}` : `no step ${JSON.stringify(step)} waits for ${wanted}`;
  const choices = open.map((gate) => `${JSON.stringify(gate.step)} (${gate.key})`).join(", ");
  throw new HttpProblem(409, `${fault}; give "step" the name or key of one of: ${choices}`);
}
