import { formatDuration } from "@switchyard/values";
import { Wakeup } from "../../wakeup.ts";
import { type StepControl, StepFailure } from "../backend.ts";
import { LABELS } from "../containers/names.ts";
import { ApiRefusal, type KubernetesApi, pathOf, WARM_UP_MS } from "./api.ts";
import type { ClusterEvents } from "./cluster-events.ts";
import { type Job, jobSchema, type Pod, podSchema } from "./objects.ts";
import { type ContainerState, disruptionOf, type Obstacle, obstacleIn, stateOf } from "./pod-state.ts";
import type { PodWatcher } from "./pod-watcher.ts";
import type { KubernetesSettings } from "./settings.ts";

const TICK_MS = 1000;
const FIRST_INQUIRY_MS = 2000;
const LONGEST_INQUIRY_GAP_MS = 10_000;

interface TrackerOptions {
  api: KubernetesApi;
  watcher: PodWatcher;
  events: ClusterEvents;
  settings: KubernetesSettings;
  namespace: string;
  job: Job;
  control: StepControl;
}

/** Keeps up with one Job's pod, until the executor lets go of the step. */
export class JobTracker {
  pod: Pod | undefined;
  readonly wakeup = new Wakeup();
  private isGone = false;
  private refusedSince: number | undefined;

  constructor(private readonly options: TrackerOptions) {
    const { watcher, job, control } = options;
    const unsubscribe = watcher.subscribe(job.metadata.name, (pod, isGone) => {
      this.pod = pod;
      this.isGone = isGone;
      this.wakeup.ring();
    });
    if (control.leave.aborted) unsubscribe();
    control.leave.addEventListener("abort", unsubscribe);
    for (const signal of [control.stop, control.leave])
      signal.addEventListener("abort", this.wakeup.ring, { once: true });
  }

  get podPath(): string {
    return pathOf(this.options.namespace, "pods", this.pod?.metadata.name);
  }

  /** Whether the pod has been deleted or evicted. */
  get isLost(): boolean {
    return this.isGone || Boolean(this.pod && (this.pod.metadata.deletionTimestamp || disruptionOf(this.pod)));
  }

  get isRunning(): boolean {
    return !this.isGone && this.state().kind === "running";
  }

  state(container?: string): ContainerState {
    return this.pod ? stateOf(this.pod, container) : { kind: "waiting" };
  }

  /** Gives up after `atMostMs`, and throws when the executor lets go. */
  async until(holds: () => boolean | Promise<boolean>, atMostMs = Number.POSITIVE_INFINITY): Promise<void> {
    const { control, watcher } = this.options;
    for (const since = Date.now(); Date.now() - since < atMostMs; await this.wakeup.wait(TICK_MS)) {
      control.leave.throwIfAborted();
      const isRefused = watcher.problem instanceof ApiRefusal && watcher.problem.status === 403;
      // Behind a load balancer, a server that is starting refuses without any outage before.
      this.refusedSince = isRefused ? (this.refusedSince ?? Date.now()) : undefined;
      if (this.refusedSince && Date.now() - this.refusedSince > WARM_UP_MS) throw watcher.problem;
      if (await holds()) return;
    }
  }

  /**
   * Waits until the container has started, the pod is lost or the step is stopped, and reports what is in the way.
   * Throws `StepFailure` once that has outlasted its patience.
   */
  async untilStarted(container?: string): Promise<void> {
    const { control, settings } = this.options;
    const began = Date.now();
    const firstSeen = new Map<Obstacle["patience"], number>();
    let inquireAt = began + FIRST_INQUIRY_MS;
    let answer: { podId: string | undefined; obstacle: Promise<Obstacle> } | undefined;
    // Not awaited: it may have to wait for its turn, while the pod starts or the step is stopped.
    const inquireAside = async (): Promise<void> => {
      inquireAt = Number.POSITIVE_INFINITY;
      const asked = { podId: this.pod?.metadata.uid, obstacle: this.inquire() };
      await Promise.allSettled([asked.obstacle]);
      answer = asked;
      inquireAt = Date.now() + Math.min(LONGEST_INQUIRY_GAP_MS, Date.now() - began);
      this.wakeup.ring();
    };
    await this.until(async () => {
      const state = this.state(container);
      if (control.stop.aborted || this.isLost || state.kind !== "waiting") return true;
      if (!state.obstacle && Date.now() >= inquireAt) void inquireAside();
      const isCurrent = answer?.podId === this.pod?.metadata.uid;
      const obstacle = state.obstacle ?? (isCurrent ? await answer?.obstacle : undefined);
      if (!obstacle) return false;
      const { reason, patience } = obstacle;
      if (patience === "none") throw new StepFailure(reason, "delegate-provisioning");
      if (!firstSeen.has(patience)) firstSeen.set(patience, Date.now());
      if (patience && Date.now() - (firstSeen.get(patience) ?? 0) > settings[patience]) {
        throw new StepFailure(`${reason} (waited ${formatDuration(settings[patience])})`, "delegate-provisioning");
      }
      await control.waiting(reason);
      return false;
    });
  }

  /** Why the pod is lost. */
  async loss(): Promise<StepFailure> {
    const disruption = this.pod && disruptionOf(this.pod);
    return disruption ? new StepFailure(disruption, "delegate-restart") : lossOf(await this.findJob());
  }

  /** A watch of pods shows nothing of a pod that was never made, or of why one is slow. */
  private async inquire(): Promise<Obstacle> {
    const { events, job } = this.options;
    const { pod } = this;
    if (!pod) await this.refuseIfGone();
    const obstacle = obstacleIn(await events.about((pod ?? job).metadata.uid));
    const node = pod?.spec.nodeName;
    return obstacle ?? { reason: node ? `starting on the node ${node}` : "waiting for a pod and a node" };
  }

  private async refuseIfGone(): Promise<void> {
    const { api, namespace, job } = this.options;
    const current = await this.findJob();
    if (current && !current.status.failed && !current.status.succeeded && !failureOf(current)) return;
    const labelSelector = `${LABELS.job}=${job.metadata.name}`;
    const pods = await api.list(pathOf(namespace, "pods"), podSchema, { labelSelector });
    if (pods.length === 0 && !this.pod) throw lossOf(current);
  }

  private findJob(): Promise<Job | undefined> {
    const { api, namespace, job } = this.options;
    return api.find(pathOf(namespace, "jobs", job.metadata.name), jobSchema);
  }
}

const failureOf = (job: Job): string | undefined =>
  job.status.conditions.find(({ type, status }) => /^Fail/.test(type) && status === "True")?.reason;

function lossOf(job: Job | undefined): StepFailure {
  if (job && failureOf(job) === "DeadlineExceeded")
    return new StepFailure("the step's Job ran past its deadline", "timeout");
  const what = job && !job.metadata.deletionTimestamp ? "pod" : "Job";
  return new StepFailure(`the step's ${what} was deleted`, "delegate-restart");
}
