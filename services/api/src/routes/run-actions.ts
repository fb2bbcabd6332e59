import { hasEnded, type Run } from "@switchyard/bus";
import { callerOf, HttpProblem, ROOT_NAME } from "@switchyard/service";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { awaitEffect } from "../await-effect.ts";
import type { Routes } from "../context.ts";
import { type ById, jsonBody, validBody } from "../requests.ts";
import { openGates, type RunView, runView } from "../run-view.ts";
import { existingRun } from "./runs.ts";

const VERDICTS = ["approve", "reject", "retry"] as const;

const decisionSchema = z.strictObject({
  step: z.string().optional(),
  /** Only for `SWITCHYARD_TOKEN`, which does not say who holds it. */
  by: z.string().trim().min(1, "must not be empty").max(200, "must be at most 200 characters").optional(),
  comment: z.string().max(2000, "must be at most 2,000 characters").optional(),
});

const audited = (request: FastifyRequest): { details: Record<string, string> } => ({
  details: { ...validBody(request, decisionSchema) },
});

export const runActionRoutes: Routes = (http, { bus }) => {
  async function liveRun(id: string): Promise<Run> {
    const run = await existingRun(bus, id);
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

  http.post<ById>("/runs/:id/cancel", async (request, reply) => {
    jsonBody(request, z.strictObject({}));
    const run = await liveRun(request.params.id);
    await bus.runInputs.send({ v: 1, kind: "cancel", runId: run.id, by: callerOf(request).name });
    reply.code(202);
    return viewOnce(run, () => false);
  });

  for (const verdict of VERDICTS) {
    http.post<ById>(`/runs/:id/${verdict}`, { config: { audited } }, async (request, reply) => {
      const { step, by: stated, comment } = jsonBody(request, decisionSchema);
      const { name } = callerOf(request);
      // Else one token could pass for all the approvers that a step asks for.
      if (stated !== undefined && stated !== name && name !== ROOT_NAME) {
        throw new HttpProblem(403, `token "${name}" decides in its own name; leave "by" out`);
      }
      const by = stated ?? name;
      const run = await liveRun(request.params.id);
      const gate = chooseGate(run, verdict, step);
      await bus.runInputs.send({ v: 1, kind: "decide", runId: run.id, verdict, gate, by, comment });
      reply.code(202);
      return viewOnce(
        run,
        (now) => verdictCount(now) > verdictCount(run) || openGates(now).every(({ id }) => id !== gate),
      );
    });
  }
};

const verdictCount = (run: Run): number => runView(run).verdicts.length;

const endingOf = ({ status }: Run): string => (status === "cancelled" ? "was cancelled" : status);

function chooseGate(run: Run, verdict: (typeof VERDICTS)[number], step: string | undefined): string {
  const open = openGates(run).filter(({ kind }) => verdict !== "retry" || kind === "intervention");
  const [chosen, ...others] = open.filter((gate) => step === undefined || step === gate.step || step === gate.key);
  if (chosen && others.length === 0) return chosen.id;
  const wanted = verdict === "retry" ? "a retry" : "a decision";
  if (open.length === 0) throw new HttpProblem(409, `nothing in this run waits for ${wanted}`);
  const fault = chosen ? `several steps wait for ${wanted}` : `no step ${JSON.stringify(step)} waits for ${wanted}`;
  const choices = open.map((gate) => `${JSON.stringify(gate.step)} (${gate.key})`).join(", ");
  throw new HttpProblem(409, `${fault}; give "step" the name or key of one of: ${choices}`);
}
