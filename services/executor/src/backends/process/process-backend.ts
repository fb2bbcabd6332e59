import { randomUUID } from "node:crypto";
import { mkdirSync, realpathSync } from "node:fs";
import { mkdir, readdir, rename, writeFile } from "node:fs/promises";
import { join, posix, resolve } from "node:path";
import type { StepTask, Workspace } from "@switchyard/bus";
import type { ServiceContext, Settings } from "@switchyard/service";
import { isWithin } from "../../cache/paths.ts";
import { Wakeup } from "../../wakeup.ts";
import {
  type Attachment,
  type Backend,
  type Ending,
  type StageShell,
  type Step,
  type StepControl,
  StepFailure,
} from "../backend.ts";
import { hostnameOf } from "../containers/names.ts";
import { environmentOf, interpreterOf } from "../runtime.ts";
import { attemptFolder, removeFolder, stageFolder, unlessMissing } from "./folders.ts";
import { runLocally } from "./local-shell.ts";
import { attachToPipes, makePipes } from "./pipes.ts";
import { SupervisedStep } from "./supervised-step.ts";
import { watchStep } from "./watch-step.ts";

/** All that a step gets of the server's environment: without it, no tool could be found. */
const INHERITED = { PATH: process.env.PATH ?? "/usr/local/bin:/usr/bin:/bin" };

/** Lets an agent step run the default agent, which is part of this program. */
const ownProgram = (): Record<string, string> => ({
  SWITCHYARD_NODE: process.execPath,
  SWITCHYARD_CLI: realpathSync(process.argv[1] ?? "."),
});

/** Runs steps as processes of this machine. Replicas that share a data folder adopt each other's steps. */
export class ProcessBackend implements Backend {
  private readonly root: string;
  private readonly settings: Settings;

  constructor({ settings, bus, log }: ServiceContext<unknown>) {
    const root = resolve(settings.dataDir, "steps", bus.installationId.slice(0, 8));
    mkdirSync(root, { recursive: true, mode: 0o700 });
    this.root = realpathSync(root);
    this.settings = settings;
    log.warn("steps run as plain processes of this user: the process executor ignores images and isolates nothing");
  }

  async run(step: Step, control: StepControl): Promise<Ending> {
    const supervised = this.supervised(step);
    const stage = this.stageOf(step);
    const command = commandOf(step, supervised.file("script"));
    const workdir = placeHere(step.container.workdir ?? ".", step, stage.workspace);
    const wakeup = new Wakeup();
    if (!control.notes.prepared) {
      if (control.stop.aborted) return { outcome: "stopped" };
      await this.prepare(step, supervised, workdir);
      // The folder is made only before this note, so a step whose folder is gone cannot start again.
      await control.note("prepared", "yes");
      for (const limit of limitsFor(step)) control.log.say(limit);
    }
    if (!(await supervised.tree())) {
      const places = {
        ...stage,
        outputs: supervised.file("outputs"),
        secretOutputs: supervised.file("secret-outputs"),
      };
      const env = Object.fromEntries(environmentOf(step.env, places).map(({ name, value }) => [name, value]));
      if (env.CI_WORKSPACE) env.CI_WORKSPACE = placeHere(env.CI_WORKSPACE, step, stage.workspace);
      await supervised.start(
        command,
        workdir,
        { ...INHERITED, ...env, ...("AGENT_TASK_FILE" in env && ownProgram()) },
        wakeup.ring,
      );
    }
    const ending = await watchStep(step, supervised, control, wakeup);

    return { ...ending, files: await supervised.outputFiles(this.settings.limits.outputBytes) };
  }

  async attach(step: Step, { leave }: StepControl): Promise<Attachment> {
    const supervised = this.supervised(step);
    const attachment = attachToPipes(supervised.file("stdin"), supervised.file("stdout"));
    leave.addEventListener("abort", attachment.close);
    return attachment;
  }

  async openShell(step: Step, control: StepControl): Promise<StageShell> {
    const { root, workspace, home } = await this.makeStage(step);
    await control.started();
    return {
      root,
      locate: (path) => (path.startsWith("~") ? join(home, path.slice(1)) : resolve(workspace, path)),
      run: (script, args, input) => runLocally(script, args, input, { env: INHERITED, control }),
    };
  }

  async cleanUp(task: StepTask): Promise<void> {
    const supervised = this.supervised(task);
    const tree = await supervised.tree();
    if (tree?.isLeaderAlive()) await tree.signal("SIGKILL");
    await removeFolder(attemptFolder(this.root, task));
    if (!task.workspace.shared) await this.release(task.runId, task.workspace);
  }

  async release(runId: string, workspace: Workspace): Promise<void> {
    await removeFolder(stageFolder(this.root, runId, workspace.key));
  }

  async sweep(isOver: (runId: string) => Promise<boolean>): Promise<void> {
    for (const runId of (await readdir(this.root).catch(unlessMissing)) ?? []) {
      if (!(await isOver(runId))) continue;
      await this.interruptSteps(runId);
      await removeFolder(join(this.root, runId));
    }
  }

  async close(): Promise<void> {
    if (!this.settings.alone) return;
    const runIds = (await readdir(this.root).catch(unlessMissing)) ?? [];
    await Promise.all(runIds.map((runId) => this.interruptSteps(runId)));
  }

  private async interruptSteps(runId: string): Promise<void> {
    const folder = join(this.root, runId);
    const steps = ((await readdir(folder).catch(unlessMissing)) ?? []).filter((name) => name.startsWith("step-"));
    await Promise.all(steps.map((name) => new SupervisedStep(join(folder, name)).interrupt()));
  }

  private supervised(step: Step): SupervisedStep {
    return new SupervisedStep(attemptFolder(this.root, step));
  }

  private stageOf({ runId, workspace }: Step): StageFolders {
    const root = stageFolder(this.root, runId, workspace.key);
    return { root, workspace: join(root, "workspace"), home: join(root, "home") };
  }

  private async makeStage(step: Step): Promise<StageFolders> {
    const stage = this.stageOf(step);
    for (const folder of [stage.workspace, stage.home]) await mkdir(folder, { recursive: true });
    return stage;
  }

  private async prepare(step: Step, supervised: SupervisedStep, workdir: string): Promise<void> {
    const { workspace } = await this.makeStage(step);
    if (isWithin(workdir, workspace)) await mkdir(workdir, { recursive: true });
    await mkdir(attemptFolder(this.root, step), { recursive: true });
    if (step.stdio) await makePipes([supervised.file("stdin"), supervised.file("stdout")]);
    // Another replica may have started the step by now, so no file is ever emptied.
    const empty = (["log", "outputs", "secret-outputs"] as const).map((name) => supervised.file(name));
    const draft = `${supervised.file("script")}.${randomUUID()}`;
    await Promise.all([
      ...empty.map((file) => writeFile(file, "", { flag: "a" })),
      writeFile(draft, step.script?.text ?? "").then(() => rename(draft, supervised.file("script"))),
    ]);
  }
}

interface StageFolders {
  root: string;
  workspace: string;
  home: string;
}

function commandOf({ script, container }: Step, scriptFile: string): string[] {
  if (script) return [...interpreterOf(script), scriptFile];
  if (container.entrypoint?.length) return [...container.entrypoint, ...(container.args ?? [])];
  const image = container.image ?? "its image";
  throw new StepFailure(`the step has no script, and the process executor cannot run ${image}: it ignores images`);
}

/** The workspace's path in a container stands for the workspace here too. */
function placeHere(path: string, { workspace }: Step, folder: string): string {
  const wanted = posix.resolve(workspace.path, path);
  return isWithin(wanted, workspace.path) ? join(folder, posix.relative(workspace.path, wanted)) : wanted;
}

/** What the step asks for that would change its behaviour, and that a plain process cannot have. */
function limitsFor({ background, container, platform, stdio }: Step): string[] {
  const limits = (container.mounts ?? []).map(
    ({ volume, target }) => `the process executor cannot mount the volume ${volume.name} at ${target}`,
  );
  const arch = process.arch === "x64" ? "amd64" : process.arch;
  if (platform.arch && platform.arch !== arch)
    limits.push(`the process executor runs this on ${arch}, not on ${platform.arch}`);
  if (background && !stdio)
    limits.push(`the process executor has no host names: reach ${hostnameOf(background.hostname)} at localhost`);
  return limits;
}
