import { type Gate, hasEnded, type NodeStatus, nodesOf, type Run, type RunNode, type RunStatus } from "@switchyard/bus";

interface Times {
  startedAt?: string;
  endedAt?: string;
}

/** Where in the run something is. `key` is unique; `step` need not be. */
interface Place {
  step: string;
  stage: string;
  key: string;
}

export interface StepView extends Times {
  name: string;
  stage: string;
  key: string;
  status: NodeStatus;
  exitCode?: number;
  reason?: string;
  attempts: number;
  /** It failed, and the pipeline went on as if it had not. */
  ignored?: boolean;
}

export interface RunView extends Times {
  id: string;
  pipeline: string;
  number: number;
  revision: number;
  eventId: string;
  eventType: string;
  cause?: string;
  status: RunStatus;
  reason?: string;
  createdAt: string;
  steps: StepView[];
  waitingFor: (Place & Omit<Gate, "id">)[];
  verdicts: (Place & { verdict: string; by: string; at: string; comment?: string })[];
}

const iso = (time: number): string => new Date(time).toISOString();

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
  const { id, pipeline, number, revision, eventId, eventType, cause, status, reason } = run;
  const nodes = nodesOf(run.root);
  return {
    id,
    pipeline,
    number,
    revision,
    eventId,
    eventType,
    cause,
    status,
    reason,
    createdAt: iso(run.createdAt),
    ...timesOf(run),
    steps: nodes.filter(({ node }) => node.kind === "step").map(({ node, stage }) => stepView(node, stage)),
    waitingFor: openGates(run).map(({ id: _id, ...gate }) => gate),
    verdicts: nodes.flatMap(({ node: { name, key, verdicts = [] }, stage }) =>
      verdicts.map((verdict) => ({ step: name, stage, key, ...verdict, at: iso(verdict.at) })),
    ),
  };
}

function stepView(node: RunNode, stage: string): StepView {
  const { name, key, status, exitCode, reason, attempt, ignored } = node;
  return { name, stage, key, status, exitCode, reason, attempts: attempt, ignored, ...timesOf(node) };
}
