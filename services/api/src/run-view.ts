import { type Gate, hasEnded, nodeStatusSchema, nodesOf, type Run, type RunNode, runSchema } from "@switchyard/bus";
import { z } from "zod";
import { time } from "./shapes.ts";

const timesShape = z.object({ startedAt: time.optional(), endedAt: time.optional() });

/** Where in the run something is. `key` is unique; `step` need not be. */
const placeShape = z.object({ step: z.string(), stage: z.string(), key: z.string() });

export const nodeShape = timesShape.extend({
  name: z.string(),
  key: z.string(),
  status: nodeStatusSchema,
  exitCode: z.int().optional(),
  reason: z.string().optional(),
  attempts: z.int(),
  ignored: z.boolean().optional().describe("It failed, and the pipeline went on as if it had not"),
  keptFrom: z.string().optional().describe("The earlier run in which it succeeded, which has its log"),
});
const stepShape = nodeShape.extend({ stage: z.string() });

export const runShape = runSchema
  .pick({ id: true, pipeline: true, number: true, revision: true, eventId: true, eventType: true, about: true })
  .extend({
    cause: z.string().optional(),
    retryOf: z.string().optional(),
    origin: z.object({ repo: z.string(), file: z.string(), commit: z.string().optional() }).optional(),
    status: runSchema.shape.status,
    reason: z.string().optional(),
    createdAt: time,
    ...timesShape.shape,
    steps: z.array(stepShape),
    waitingFor: z.array(
      placeShape.extend({
        kind: z.enum(["approval", "intervention"]),
        message: z.string(),
        approvers: z.int().optional(),
      }),
    ),
    verdicts: z.array(
      placeShape.extend({ verdict: z.string(), by: z.string(), at: time, comment: z.string().optional() }),
    ),
  })
  .meta({ id: "Run" });

type Times = z.infer<typeof timesShape>;
type Place = z.infer<typeof placeShape>;
export type NodeView = z.infer<typeof nodeShape>;
export type StepView = z.infer<typeof stepShape>;
export type RunView = z.infer<typeof runShape>;

export const iso = (time: number): string => new Date(time).toISOString();

const timesOf = ({ startedAt, endedAt }: Run | RunNode): Times => ({
  startedAt: startedAt === undefined ? undefined : iso(startedAt),
  endedAt: endedAt === undefined ? undefined : iso(endedAt),
});

export function openGates(run: Run): (Place & Gate)[] {
  return nodesOf(run.root).flatMap(({ node: { gate, status, name, key }, stage }) =>
    gate && !hasEnded(status) ? { step: name, stage, key, ...gate } : [],
  );
}

export function runView(run: Run): RunView {
  const { id, pipeline, number, revision, eventId, eventType, about, cause, retryOf, origin, status, reason } = run;
  const nodes = nodesOf(run.root);
  return {
    id,
    pipeline,
    number,
    revision,
    eventId,
    eventType,
    about,
    cause,
    retryOf,
    origin: origin && { repo: origin.repo, file: origin.file, commit: origin.commit },
    status,
    reason,
    createdAt: iso(run.createdAt),
    ...timesOf(run),
    steps: nodes.filter(({ node }) => node.kind === "step").map(({ node, stage }) => ({ ...nodeView(node), stage })),
    waitingFor: openGates(run).map(({ id: _id, ...gate }) => gate),
    verdicts: nodes.flatMap(({ node: { name, key, verdicts = [] }, stage }) =>
      verdicts.map((verdict) => ({ step: name, stage, key, ...verdict, at: iso(verdict.at) })),
    ),
  };
}

export function nodeView(node: RunNode): NodeView {
  const { name, key, status, exitCode, reason, attempt, ignored, keptFrom } = node;
  return { name, key, status, exitCode, reason, attempts: attempt, ignored, keptFrom, ...timesOf(node) };
}
