import { z } from "zod";
import { originSchema } from "./origin.ts";
import { workspaceSchema } from "./step-task.ts";

export const RUN_STATUSES = ["queued", "waiting", "running", "succeeded", "failed", "cancelled"] as const;
export const ABOUT_FIELDS = ["repo", "branch", "tag", "pullReq", "commitSha", "actor"] as const;
const runStatusSchema = z.enum(RUN_STATUSES);
export const nodeStatusSchema = z.enum([...RUN_STATUSES, "pending", "skipped"]);

const verdictSchema = z.object({
  verdict: z.enum(["approve", "reject", "retry"]),
  by: z.string(),
  at: z.number(),
  comment: z.string().optional(),
});

/** A place where the run waits for a person. */
const gateSchema = z.object({
  id: z.string(),
  kind: z.enum(["approval", "intervention"]),
  message: z.string(),
  /** How many different people must approve, where that is not one. */
  approvers: z.int().optional(),
});

const endingSchema = z.object({
  status: z.enum(["succeeded", "failed", "cancelled"]),
  reason: z.string().optional(),
  error: z.string().optional(),
});

/** The state of one part of a run. Times are epoch milliseconds. */
const nodeFields = z.object({
  key: z.string(),
  kind: z.enum(["stage", "group", "step"]),
  name: z.string(),
  status: nodeStatusSchema,
  reason: z.string().optional(),
  exitCode: z.int().optional(),
  /** The kind of failure, as `on-failure.errors` names it. */
  error: z.string().optional(),
  attempt: z.int(),
  startedAt: z.number().optional(),
  endedAt: z.number().optional(),
  timeoutMs: z.number().optional(),
  maxParallel: z.int().optional(),
  /** When the present wait runs out: a timeout, a retry's delay, or the patience for a stop. */
  dueAt: z.number().optional(),
  /** It has been told to stop, and ends like this once nothing in it runs. */
  ending: endingSchema.optional(),
  /** It failed, and the pipeline says to go on as if it had not. */
  ignored: z.boolean().optional(),
  /** It failed, and `on-failure` is being followed: how many actions deep, and the retries used at that depth. */
  recovery: z.object({ depth: z.int(), retries: z.int(), paused: z.boolean() }).optional(),
  /** A background step that later steps need not wait for. */
  ready: z.boolean().optional(),
  /** The parts of one agent step, whose activity is kept under this node. */
  isAgent: z.boolean().optional(),
  gate: gateSchema.optional(),
  verdicts: z.array(verdictSchema).optional(),
  hasOutputs: z.boolean().optional(),
  hasSecretOutputs: z.boolean().optional(),
  /** One pass of a loop: its matrix variables as JSON text, and how many passes there may be. */
  pass: z.object({ variables: z.string(), of: z.int() }).optional(),
  workspace: workspaceSchema.optional(),
  /** It succeeded in this earlier run, which has its logs and outputs, and does not run again. */
  keptFrom: z.string().optional(),
});

export type RunNode = z.infer<typeof nodeFields> & { children?: RunNode[] };
const runNodeSchema: z.ZodType<RunNode> = nodeFields.extend({
  children: z.lazy(() => z.array(runNodeSchema)).optional(),
});

export const runSchema = z.object({
  v: z.literal(1),
  id: z.string(),
  pipeline: z.string(),
  /** The revisions of the pipeline, and of each template it uses, that the run keeps. */
  revision: z.int(),
  templates: z.record(z.string(), z.int()),
  eventId: z.string(),
  eventType: z.string(),
  /** Of the Kubernetes resource that its pipeline mirrors. */
  namespace: z.string().optional(),
  origin: originSchema.optional(),
  /** The span that admitted it, when tracing is on. */
  traceparent: z.string().optional(),
  /** Why the event started it. */
  cause: z.string().optional(),
  /** The fields of its event that say what it is about. They outlive the event. */
  about: z.partialRecord(z.enum(ABOUT_FIELDS), z.string()).optional(),
  /** The run that it repeats. */
  retryOf: z.string().optional(),
  /** Rises with each run of the pipeline. It can skip a value after a crash. */
  number: z.int(),
  status: runStatusSchema,
  reason: z.string().optional(),
  createdAt: z.number(),
  startedAt: z.number().optional(),
  endedAt: z.number().optional(),
  root: runNodeSchema,
  /** The runs that led to it, oldest first. */
  causes: z.array(z.object({ pipeline: z.string(), runId: z.string() })).optional(),
  /** Its concurrency group. `order` is when its event arrived. */
  group: z.object({ name: z.string(), order: z.number(), replaces: z.boolean() }).optional(),
  /** When the run's timer is set to fire. */
  wakeAt: z.number().optional(),
});

/** Why an event that matched a pipeline got no run. Kept under the id that the run would have had. */
export const refusalSchema = z.object({
  v: z.literal(1),
  outcome: z.enum(["skipped", "debounced", "limited", "error"]),
  reason: z.string(),
});

/** A run has reached this status. */
export const runNoticeSchema = z.object({
  v: z.literal(1),
  runId: z.string(),
  status: runStatusSchema,
  /** Its event came through no connector, so only channels can want it, and they choose by this name. */
  onlyChannelsOf: z.string().optional(),
});

export type RunStatus = z.infer<typeof runStatusSchema>;
export type NodeStatus = z.infer<typeof nodeStatusSchema>;
export type Gate = z.infer<typeof gateSchema>;
export type Ending = z.infer<typeof endingSchema>;
export type Run = z.infer<typeof runSchema>;
export type Refusal = z.infer<typeof refusalSchema>;
export type RunNotice = z.infer<typeof runNoticeSchema>;

export const hasEnded = (status: NodeStatus): boolean =>
  status === "succeeded" || status === "failed" || status === "cancelled" || status === "skipped";

/** A child's key ends in its index in the plan, or in its pass of a loop. */
export const indexOf = ({ key }: RunNode): number => Number(key.slice(key.lastIndexOf("-") + 1));

/** Every node, parents first, each with the name of its stage. */
export function nodesOf(root: RunNode): { node: RunNode; stage: string }[] {
  const found: { node: RunNode; stage: string }[] = [];
  const visit = (node: RunNode, outer: string): void => {
    const stage = node.kind === "stage" ? node.name : outer;
    found.push({ node, stage });
    if (node.children) for (const child of node.children) visit(child, stage);
  };
  visit(root, "");
  return found;
}
