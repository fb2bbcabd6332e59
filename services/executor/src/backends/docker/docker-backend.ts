import { setTimeout as sleep } from "node:timers/promises";
import { type StepTask, TransientError, type Workspace } from "@switchyard/bus";
import type { ServiceContext } from "@switchyard/service";
import { z } from "zod";
import type { ExecutorConfig } from "../../config.ts";
import {
  type Attachment,
  type Backend,
  type Ending,
  type StageShell,
  type Step,
  type StepControl,
  StepFailure,
} from "../backend.ts";
import { admit } from "../containers/allow-list.ts";
import { attachmentOf } from "../containers/attachment.ts";
import { caveatsFor, DEFAULT_IMAGE, locateInStage, STAGE_ROOT } from "../containers/layout.ts";
import { HOSTNAME_KEY, hostnameOf, jobNameOf, LABELS, reaches, stageIdOf } from "../containers/names.ts";
import { NO_SHELL, noShell } from "../containers/scripts.ts";
import { shellRunner } from "../containers/shell.ts";
import { addressIn, Container, networksSchema } from "./container.ts";
import { Engine, EngineRefusal, unless } from "./engine.ts";
import { withImage } from "./images.ts";
import { type ContainerSpec, helperSpec, type Site, stepSpec } from "./specs.ts";
import { removed, watchContainer } from "./watch-container.ts";

const VOLUME_TRIES = 25;
const VOLUME_RETRY_MS = 200;

const labelsSchema = z.record(z.string(), z.string());
const containersSchema = z.array(z.object({ Id: z.string(), Labels: labelsSchema, NetworkSettings: networksSchema }));
const volumesSchema = z.object({ Volumes: z.array(z.object({ Name: z.string(), Labels: labelsSchema })).nullish() });

type Labels = z.infer<typeof labelsSchema>;

/** Runs each step as a container on one Docker engine. */
export class DockerBackend implements Backend {
  private readonly engine = new Engine(process.env);
  private readonly site: Site;
  private readonly outputBytes: number;

  constructor({ config, settings, bus, log }: ServiceContext<ExecutorConfig>) {
    const defaultImage = settings.defaultImage ?? DEFAULT_IMAGE;
    const installation = bus.installationId;
    this.site = { installation, settings: config.docker, defaultImage, logBytes: settings.limits.logBytes };
    this.outputBytes = settings.limits.outputBytes;
    log.info({ engine: this.engine.address, installation }, "steps run as Docker containers");
  }

  async run(asked: Step, control: StepControl): Promise<Ending> {
    const image = asked.container.image ?? this.site.defaultImage;
    const step = admit(asked, image, this.site.settings.allow, "docker");
    const container = this.containerOf(step);
    let spec: ContainerSpec | undefined;
    const specOf = async (): Promise<ContainerSpec> =>
      (spec ??= stepSpec(step, this.site, await this.neighbours(step)));
    if (!control.notes.container) {
      if (!control.stop.aborted) await this.create(container, await specOf(), control);
      if (control.stop.aborted) return { outcome: "stopped" };
      // Only a container that is on record is started, and one that is on record is never made again.
      await control.note("container", container.name);
      if (step.container.kubernetes) control.log.say('the docker executor ignores the "kubernetes" settings');
      const { namespace } = step.workspace;
      for (const caveat of caveatsFor(step)) control.log.say(caveat);
      if (namespace) control.log.say(`the docker executor has no namespaces, so ${namespace} is not used`);
    }
    const state = (await container.inspect())?.State;
    if (!state) throw removed();
    if (state.Status === "created") {
      if (control.stop.aborted) return { outcome: "stopped" };
      await container.put((await specOf()).files);
      await this.startOnce(container, image, control);
    }
    const shell = (): Promise<StageShell> => this.shellFor(step, control);
    return watchContainer({ step, container, control, outputBytes: this.outputBytes, shell });
  }

  async attach(step: Step, { leave }: StepControl): Promise<Attachment> {
    return attachmentOf((input, closed) => this.containerOf(step).attach([closed, leave], input));
  }

  async openShell(step: Step, control: StepControl): Promise<StageShell> {
    const shell = await this.shellFor(step, control);
    await control.started();
    return shell;
  }

  async cleanUp(task: StepTask): Promise<void> {
    await Promise.all([this.containerOf(task).remove(), this.containerOf(task, "-helper").remove()]);
    if (!task.workspace.shared) await this.release(task.runId, task.workspace);
  }

  release(runId: string, workspace: Workspace): Promise<void> {
    return this.removeAll(
      `${LABELS.stage}=${stageIdOf(this.site.installation, runId, workspace.key)}`,
      async () => true,
    );
  }

  sweep(isOver: (runId: string) => Promise<boolean>): Promise<void> {
    return this.removeAll(`${LABELS.installation}=${this.site.installation}`, (labels) =>
      isOver(labels[LABELS.run] ?? ""),
    );
  }

  /** No connection is kept, and containers live on for the next executor. */
  async close(): Promise<void> {}

  private containerOf(task: Step, suffix = ""): Container {
    return new Container(this.engine, `switchyard-${jobNameOf(this.site.installation, task)}${suffix}`);
  }

  private create(container: Container, { wanted, body }: ContainerSpec, control: StepControl): Promise<void> {
    return withImage(this.engine, wanted, control, () => container.create(body, wanted.platform));
  }

  private async startOnce(container: Container, image: string, control: StepControl): Promise<void> {
    // The engine would start an ended container again. The note fails if another replica has come this far meanwhile.
    await control.note("starting", "yes");
    try {
      if ((await container.inspect())?.State.Status === "created") await container.start();
    } catch (error) {
      if (!(error instanceof EngineRefusal)) throw error;
      throw new StepFailure(
        NO_SHELL.test(error.detail) ? noShell(image) : `the image ${image} could not start: ${error.detail}`,
      );
    }
  }

  private async shellFor(step: Step, control: StepControl): Promise<StageShell> {
    const helper = this.containerOf(step, "-helper");
    const spec = helperSpec(step, this.site);
    await this.create(helper, spec, control);
    if (control.stop.aborted) throw new StepFailure("the step was stopped");
    await helper.put(spec.files);
    await helper.start();
    const run = shellRunner((command, input) => helper.exec(command, [control.stop, control.leave], input));
    return { root: STAGE_ROOT, locate: locateInStage, run };
  }

  private async neighbours(step: Step): Promise<string[]> {
    if (step.hostnames.length === 0) return [];
    const running = await this.list(
      `${LABELS.stage}=${stageIdOf(this.site.installation, step.runId, step.workspace.key)}`,
      false,
    );
    return running.flatMap(({ Labels, NetworkSettings }) => {
      const name = Labels[HOSTNAME_KEY];
      return name && reaches(step, name) ? `${hostnameOf(name)}:${addressIn(NetworkSettings) || "127.0.0.1"}` : [];
    });
  }

  private async list(label: string, all: boolean): Promise<z.infer<typeof containersSchema>> {
    const query = { all: String(all), filters: JSON.stringify({ label: [label] }) };
    return containersSchema.parse(await this.engine.call("GET", "/containers/json", { query }));
  }

  private async removeAll(label: string, shouldGo: (labels: Labels) => Promise<boolean>): Promise<void> {
    for (const { Id, Labels } of await this.list(label, true)) {
      if (await shouldGo(Labels)) await new Container(this.engine, Id).remove();
    }
    const query = { filters: JSON.stringify({ label: [label] }) };
    const { Volumes } = volumesSchema.parse(await this.engine.call("GET", "/volumes", { query }));
    for (const { Name, Labels } of Volumes ?? []) if (await shouldGo(Labels)) await this.removeVolume(Name);
  }

  /** It is in use until a container that someone else is removing has gone. */
  private async removeVolume(name: string): Promise<void> {
    for (let tries = 0; tries < VOLUME_TRIES; tries++) {
      const isGone = await this.engine
        .call("DELETE", `/volumes/${name}`)
        .catch(unless(404))
        .then(() => true, unless(409));
      if (isGone) return;
      await sleep(VOLUME_RETRY_MS);
    }
    throw new TransientError(`the volume ${name} is still in use`);
  }
}
