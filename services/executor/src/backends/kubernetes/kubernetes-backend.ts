import { KubeConfig } from "@kubernetes/client-node";
import type { StepTask, Workspace } from "@switchyard/bus";
import type { ServiceContext } from "@switchyard/service";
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
import { admit, notAllowed } from "../containers/allow-list.ts";
import { attachmentOf } from "../containers/attachment.ts";
import { DEFAULT_IMAGE } from "../containers/layout.ts";
import { jobNameOf, LABELS, STAGE_PREFIX, stageIdOf } from "../containers/names.ts";
import { type Kind, KubernetesApi, pathOf } from "./api.ts";
import { ClusterEvents } from "./cluster-events.ts";
import { shellContents, stepContents } from "./containers.ts";
import { exec } from "./exec.ts";
import { JobTracker } from "./job-tracker.ts";
import { type Launch, Launcher } from "./launcher.ts";
import { STEP_CONTAINER } from "./names.ts";
import { objectSchema } from "./objects.ts";
import { fileGroupOf } from "./placement.ts";
import { admitPodOptions } from "./pod-options.ts";
import { podShell } from "./pod-shell.ts";
import { PodWatcher } from "./pod-watcher.ts";
import type { KubernetesSettings } from "./settings.ts";
import { watchPod } from "./watch-pod.ts";

/** Pods and Secrets go with their Job, unless someone has deleted that alone. */
const SWEPT_KINDS: Kind[] = ["jobs", "pods", "secrets", "persistentvolumeclaims"];
const METADATA_ONLY = { accept: "application/json;as=PartialObjectMetadataList;g=meta.k8s.io;v=v1" };
/** What the client library assumes when it finds no kubeconfig. */
const NO_CLUSTER = "http://localhost:8080";

/** What the steps of one namespace share. */
interface Lookout {
  watcher: PodWatcher;
  events: ClusterEvents;
}

/** Runs each step as a Job. */
export class KubernetesBackend implements Backend {
  private readonly api: KubernetesApi;
  private readonly launcher: Launcher;
  private readonly settings: KubernetesSettings;
  private readonly installation: string;
  private readonly namespace: string;
  private readonly defaultImage: string;
  private readonly outputBytes: number;
  private readonly lookouts = new Map<string, Lookout>();

  constructor({ config, settings, bus, log }: ServiceContext<ExecutorConfig>) {
    const kubeConfig = new KubeConfig();
    kubeConfig.loadFromDefault();
    const cluster = kubeConfig.getCurrentCluster();
    if (!cluster || (cluster.server === NO_CLUSTER && cluster.name === "cluster")) {
      throw new Error("the kubernetes executor has no cluster: set KUBECONFIG, or run it in a pod");
    }
    this.api = new KubernetesApi(kubeConfig);
    this.settings = config.kubernetes;
    this.installation = bus.installationId;
    this.namespace =
      settings.namespace ?? kubeConfig.getContextObject(kubeConfig.currentContext)?.namespace ?? "default";
    this.defaultImage = settings.defaultImage ?? DEFAULT_IMAGE;
    this.outputBytes = settings.limits.outputBytes;
    const { installation, defaultImage, namespace } = this;
    this.launcher = new Launcher(this.api, { installation, defaultImage, settings: this.settings });
    this.lookoutOn(namespace);
    log.info({ server: cluster.server, namespace, installation }, "steps run as Kubernetes Jobs");
  }

  async run(step: Step, control: StepControl): Promise<Ending> {
    const tracker = await this.launch(step, control, stepContents);
    if (!tracker) return { outcome: "stopped" };
    const { api, outputBytes } = this;
    const jobName = jobNameOf(this.installation, step);
    const deleteJob = (): Promise<void> => this.delete(step.workspace, "jobs", jobName);
    return watchPod({
      api,
      step,
      control,
      tracker,
      jobName,
      outputBytes,
      fileGroup: fileGroupOf(this.settings),
      deleteJob,
    });
  }

  async attach(step: Step, { leave }: StepControl): Promise<Attachment> {
    const namespace = this.namespaceOf(step.workspace) ?? this.namespace;
    const labelSelector = `${LABELS.job}=${jobNameOf(this.installation, step)}`;
    const [pod] = await this.api.list(pathOf(namespace, "pods"), objectSchema, { labelSelector }, METADATA_ONLY);
    if (!pod) throw new StepFailure("the step's pod is gone");
    const target = { podPath: pathOf(namespace, "pods", pod.metadata.name), container: STEP_CONTAINER };
    return attachmentOf((input, closed) => exec(this.api, { ...target, input, signals: [closed, leave] }));
  }

  async openShell(step: Step, control: StepControl): Promise<StageShell> {
    const container = { kubernetes: step.container.kubernetes };
    const tracker = await this.launch({ ...step, container, hostnames: [] }, control, shellContents);
    if (!tracker) throw new StepFailure("the step was stopped");
    return podShell(this.api, tracker, control);
  }

  cleanUp(task: StepTask): Promise<void> {
    return this.delete(task.workspace, "jobs", jobNameOf(this.installation, task));
  }

  release(runId: string, workspace: Workspace): Promise<void> {
    const name = STAGE_PREFIX + stageIdOf(this.installation, runId, workspace.key);
    return this.delete(workspace, "persistentvolumeclaims", name);
  }

  async sweep(isOver: (runId: string) => Promise<boolean>): Promise<void> {
    const query = { labelSelector: `${LABELS.installation}=${this.installation},${LABELS.run}` };
    const verdicts = new Map<string, boolean>();
    const sweepOne = async (namespace: string, kind: Kind): Promise<void> => {
      for (const { metadata } of await this.api.list(pathOf(namespace, kind), objectSchema, query, METADATA_ONLY)) {
        const runId = metadata.labels[LABELS.run] ?? "";
        if (!verdicts.has(runId)) verdicts.set(runId, await isOver(runId));
        if (verdicts.get(runId) && !metadata.deletionTimestamp)
          await this.api.delete(pathOf(namespace, kind, metadata.name));
      }
    };
    const namespaces = [...new Set([this.namespace, ...this.settings.allow.namespaces])];
    const outcomes = await Promise.allSettled(
      namespaces.flatMap((each) => SWEPT_KINDS.map((kind) => sweepOne(each, kind))),
    );
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }

  async close(): Promise<void> {
    for (const { watcher } of this.lookouts.values()) watcher.close();
    this.api.close();
  }

  private async launch(
    step: Step,
    control: StepControl,
    contentsOf: Launch["contentsOf"],
  ): Promise<JobTracker | undefined> {
    const { api, settings } = this;
    const namespace = this.namespaceOf(step.workspace);
    if (!namespace) throw notAllowed(`the namespace ${step.workspace.namespace}`, "kubernetes.allow.namespaces");
    admitPodOptions(step, settings);
    const admitted = admit(step, step.container.image ?? this.defaultImage, settings.allow, "kubernetes");
    const lookout = this.lookoutOn(namespace);
    const job = await this.launcher.launch({ step: admitted, namespace, control, contentsOf });
    return job && new JobTracker({ api, ...lookout, settings, namespace, job, control });
  }

  private async delete(workspace: Workspace, kind: Kind, name: string): Promise<void> {
    const namespace = this.namespaceOf(workspace);
    if (namespace) await this.api.delete(pathOf(namespace, kind, name));
  }

  /** `undefined` for one that the operator has not allowed. */
  private namespaceOf({ namespace = this.namespace }: Workspace): string | undefined {
    return namespace === this.namespace || this.settings.allow.namespaces.includes(namespace) ? namespace : undefined;
  }

  private lookoutOn(namespace: string): Lookout {
    const { api, installation, settings } = this;
    const lookout = this.lookouts.get(namespace) ?? {
      watcher: new PodWatcher({ api, namespace, installation, relistMs: settings.relistInterval }),
      events: new ClusterEvents(api, namespace),
    };
    this.lookouts.set(namespace, lookout);
    return lookout;
  }
}
