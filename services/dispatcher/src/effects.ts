import { type AttemptId, type Bus, finishedInput, type Run, type StepResult, type StepTask } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import { cloneCredentials } from "@switchyard/forges";
import { messageOf } from "@switchyard/values";
import type { Command } from "./machine/commands.ts";
import { findPlace, isStep, rootPlace } from "./machine/place.ts";
import { otherSecrets, renderTask, type TaskRules } from "./render/task.ts";
import type { Scene } from "./scene.ts";
import { emitEnding } from "./storm/chain.ts";
import type { Groups } from "./storm/groups.ts";

/** Bounds the memory that the tasks of a wide matrix take at once. */
const COMMANDS_AT_ONCE = 32;

/** Carries out a run's commands. Each is safe to repeat. */
export class Effects {
  constructor(
    private readonly bus: Bus,
    private readonly rules: TaskRules,
    private readonly groups: Groups,
  ) {}

  async perform(run: Run, commands: Command[], scene: () => Promise<Scene>): Promise<void> {
    for (let from = 0; from < commands.length; from += COMMANDS_AT_ONCE) {
      await Promise.all(
        commands.slice(from, from + COMMANDS_AT_ONCE).map((command) => this.performOne(run, command, scene)),
      );
    }
  }

  private async performOne(run: Run, command: Command, scene: () => Promise<Scene>): Promise<void> {
    const { steps, runInputs, runNotices } = this.bus;
    const runId = run.id;
    switch (command.kind) {
      case "start":
        return this.start(run, command, await scene());
      case "stop":
        if (!(await this.endUnclaimed(command, { outcome: "stopped" }))) await steps.requestStop(command);
        return;
      case "release":
        return steps.releases.send(runId, { v: 1, runId, workspace: command.workspace });
      case "wake":
        return runInputs.wakeAt(runId, command.at);
      case "enter":
        return this.groups.enter(run);
      case "leave":
        return this.groups.leave(run);
      case "emit":
        return emitEnding(this.bus, run, scene);
      case "announce":
        return runNotices.send(runId, { v: 1, runId, status: command.status });
    }
  }

  private async start(run: Run, id: AttemptId, scene: Scene): Promise<void> {
    try {
      await this.bus.steps.sendTask(await this.render(run, id, scene));
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      await this.endUnclaimed(id, { outcome: "failed", reason: error.message });
    }
  }

  private async render(run: Run, { stepKey }: AttemptId, { view, facts }: Scene): Promise<StepTask> {
    const root = rootPlace(run.root, view.plan);
    const place = findPlace(root, stepKey);
    if (!place || !isStep(place)) throw new Error(`run ${run.id} has no step ${stepKey}`);
    const [{ task, cloneConnector }, ...others] = await Promise.all([
      facts.run(() => renderTask(view, place, this.rules)),
      ...otherSecrets(view, place, root).map((values) => facts.run(values)),
    ]);
    const masks = new Set([...task.masks, ...others.flat()]);
    if (cloneConnector && task.action.kind === "clone") {
      const { clone } = task.action;
      clone.credentials = await cloneCredentials(cloneConnector, clone.url).catch((error) => {
        throw new EvaluationError(`cannot get a token to clone with: ${messageOf(error)}`);
      });
      if (clone.credentials) masks.add(clone.credentials.password);
    }
    return { ...task, masks: [...masks] };
  }

  /** Gives an attempt its result unless an executor has taken it. Whether the attempt is now over. */
  private async endUnclaimed(id: AttemptId, result: StepResult): Promise<boolean> {
    const { steps, runInputs } = this.bus;
    const record = { v: 1, notes: {}, result } as const;
    const stored = (await steps.saveAttempt(id, record, 0)) ? record : (await steps.attempt(id))?.value;
    const finished = stored && finishedInput(id, stored);
    if (finished) await runInputs.send(finished);
    return finished !== undefined;
  }
}
