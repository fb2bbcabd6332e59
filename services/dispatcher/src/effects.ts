import type { Bus, Run, RunStatus } from "@switchyard/bus";
import type { Command } from "./machine/commands.ts";
import type { TaskRules } from "./render/command.ts";
import type { Scene } from "./scene.ts";
import { unlessUnrunnable } from "./sources.ts";
import { startStep } from "./start-step.ts";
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

  private async announce({ id: runId, pipeline }: Run, status: RunStatus, scene: () => Promise<Scene>): Promise<void> {
    const event = (await unlessUnrunnable(scene()))?.view.event;
    const isUnconnected = event !== undefined && event.connector === undefined;
    // Only a forge hears of these.
    if (isUnconnected && (status === "queued" || status === "running")) return;
    await this.bus.runNotices.send(runId, {
      v: 1,
      runId,
      status,
      onlyChannelsOf: isUnconnected ? pipeline : undefined,
    });
  }

  private async performOne(run: Run, command: Command, scene: () => Promise<Scene>): Promise<void> {
    const { steps, runInputs } = this.bus;
    const runId = run.id;
    switch (command.kind) {
      case "start":
        return startStep(this.bus, this.rules, { run, id: command, scene: await scene() });
      case "stop":
        if (!(await steps.endUnclaimed(command, { outcome: "stopped" }))) await steps.requestStop(command);
        return;
      case "release":
        return steps.sendRelease(runId, command.workspace);
      case "wake":
        return runInputs.wakeAt(runId, command.at);
      case "enter":
        return this.groups.enter(run);
      case "leave":
        return this.groups.leave(run);
      case "emit":
        return emitEnding(this.bus, run, scene);
      case "announce":
        return this.announce(run, command.status, scene);
    }
  }
}
