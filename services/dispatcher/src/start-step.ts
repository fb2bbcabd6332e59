import { type AttemptId, attemptKey, type Bus, type Run } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import { cloneCredentials } from "@switchyard/forges";
import { messageOf } from "@switchyard/values";
import { findPlace, isStep, rootPlace } from "./machine/place.ts";
import type { TaskRules } from "./render/command.ts";
import { otherSecrets, renderTask } from "./render/task.ts";
import type { RunView } from "./render/world.ts";
import type { Scene } from "./scene.ts";

/** Renders an attempt and hands it to the executors. One that cannot be rendered fails with the reason. */
export async function startStep(
  bus: Bus,
  rules: TaskRules,
  { run, id, scene }: { run: Run; id: AttemptId; scene: Scene },
): Promise<void> {
  const { view, facts } = scene;
  const root = rootPlace(run.root, view.plan);
  const place = findPlace(root, id.stepKey);
  if (!place || !isStep(place)) throw new Error(`run ${run.id} has no step ${id.stepKey}`);
  const used = new Map<string, { action: string; target: string }>();
  const watched: RunView = {
    ...view,
    onUse: (kind, target) => used.set(`${kind} ${target}`, { action: `${kind}.use`, target }),
  };
  try {
    const [rendered, ...others] = await Promise.all([
      facts.run(() => renderTask(watched, place, rules)),
      ...otherSecrets(view, place, root).map((values) => facts.run(values)),
    ]);
    if ("isNeedless" in rendered) {
      await bus.steps.endUnclaimed(id, { outcome: "succeeded", reason: rendered.isNeedless });
      return;
    }
    const { task, cloneConnector, grant } = rendered;
    const masks = new Set([...task.masks, ...others.flat()]);
    if (cloneConnector && task.action.kind === "clone") {
      const { clone } = task.action;
      clone.credentials = await cloneCredentials(cloneConnector, clone.url).catch((error) => {
        throw new EvaluationError(`cannot get a token to clone with: ${messageOf(error)}`);
      });
      if (clone.credentials) masks.add(clone.credentials.password);
    }
    if (run.traceparent && task.env.every(({ name }) => name !== "TRACEPARENT")) {
      task.env.push({ name: "TRACEPARENT", value: run.traceparent, secret: false });
    }
    // Both come first: no step may have a secret that the audit log does not show, or a token that opens nothing.
    const details = { pipeline: run.pipeline, step: task.name };
    await Promise.all([
      grant && bus.agents.grant(grant.id, { servers: grant.servers, model: grant.model, secrets: [...masks] }),
      ...[...used].map(([key, use]) =>
        bus.audit.record({ actor: `run:${run.id}`, ...use, details }, [attemptKey(id), key]),
      ),
    ]);
    await bus.steps.sendTask({ ...task, masks: [...masks] });
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    await bus.steps.endUnclaimed(id, { outcome: "failed", reason: error.message });
  }
}
