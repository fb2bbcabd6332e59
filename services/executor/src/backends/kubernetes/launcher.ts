import type { V1HostAlias, V1ObjectMeta } from "@kubernetes/client-node";
import type { z } from "zod";
import { pause } from "../../repeat.ts";
import { type Step, type StepControl, StepFailure } from "../backend.ts";
import { caveatsFor } from "../containers/layout.ts";
import { HOSTNAME_KEY, hostnameOf, jobNameOf, LABELS, reaches, STAGE_PREFIX, stageIdOf } from "../containers/names.ts";
import { ApiRefusal, type Kind, type KubernetesApi, pathOf, unless } from "./api.ts";
import type { PodContents } from "./containers.ts";
import { claimManifest, jobManifests } from "./manifests.ts";
import { type Job, jobSchema, objectSchema, podSchema } from "./objects.ts";
import type { Placement } from "./placement.ts";
import { isQuotaFull, quotaObstacle } from "./pod-state.ts";

const QUOTA_RETRY_MS = 2000;
const NAMESPACE_KEPT_MS = 30_000;
const ENFORCED_LEVEL = "pod-security.kubernetes.io/enforce";
const SELECTED_NODE = "volume.kubernetes.io/selected-node";

type Cluster = Pick<Placement, "installation" | "settings" | "defaultImage">;

export interface Launch {
  step: Step;
  namespace: string;
  control: StepControl;
  contentsOf(step: Step, placement: Placement): PodContents;
}

/** Thrown out of a wait for quota. */
class Stopped extends Error {}

/** Makes a step's claim, Job and Secrets, or finishes doing so after a crash. */
export class Launcher {
  private readonly levels = new Map<string, { isRestricted: Promise<boolean>; until: number }>();

  constructor(
    private readonly api: KubernetesApi,
    private readonly cluster: Cluster,
  ) {}

  /** `undefined` when the step was stopped before its pod could exist. */
  async launch(launch: Launch): Promise<Job | undefined> {
    const { step, namespace, control } = launch;
    const path = pathOf(namespace, "jobs", jobNameOf(this.cluster.installation, step));
    let job = control.notes.job ? await this.api.find(path, jobSchema) : undefined;
    if (job && !job.spec.suspend) return job;
    if (control.stop.aborted) return undefined;
    if (control.notes.job && !job) throw new StepFailure("the step's Job was deleted", "delegate-restart");
    try {
      const placement = await this.place(launch);
      const manifests = jobManifests(step, launch.contentsOf(step, placement), placement);
      if (!job) {
        job = await this.create(launch, "jobs", manifests.job, jobSchema);
        await control.note("job", job.metadata.uid);
        for (const caveat of caveatsFor(step)) control.log.say(caveat);
      }
      if (!job.spec.suspend) return job;
      const ownerReferences = [{ apiVersion: "batch/v1", kind: "Job", name: job.metadata.name, uid: job.metadata.uid }];
      for (const secret of manifests.secrets) {
        await this.create(
          launch,
          "secrets",
          { ...secret, metadata: { ...secret.metadata, ownerReferences } },
          objectSchema,
        );
      }
      const resume = {
        body: { spec: { suspend: false } },
        headers: { "content-type": "application/merge-patch+json" },
      };
      return await this.api.call("PATCH", path, jobSchema, resume);
    } catch (error) {
      if (error instanceof Stopped) return undefined;
      throw error;
    }
  }

  private async place(launch: Launch): Promise<Placement> {
    const { step, namespace } = launch;
    const { installation } = this.cluster;
    const stageId = stageIdOf(installation, step.runId, step.workspace.key);
    const claimPath = pathOf(namespace, "persistentvolumeclaims", STAGE_PREFIX + stageId);
    const [isRestricted, neighbours, claim] = await Promise.all([
      this.isRestricted(namespace),
      this.neighbours(launch, stageId),
      step.workspace.shared ? this.api.find(claimPath, objectSchema) : undefined,
    ]);
    if (claim?.metadata.deletionTimestamp)
      throw new StepFailure("the claim that holds the stage's workspace was deleted");
    const claimNode = claim?.metadata.annotations[SELECTED_NODE];
    const jobName = jobNameOf(installation, step);
    const placement = { ...this.cluster, jobName, stageId, isRestricted, neighbours, claimNode, now: Date.now() };
    if (step.workspace.shared && !claim) {
      await this.create(launch, "persistentvolumeclaims", claimManifest(step, placement), objectSchema);
    }
    return placement;
  }

  /** Gives the object of that name, whoever made it, and waits for as long as a quota is in the way. */
  private async create<T>(
    { namespace, control }: Launch,
    kind: Kind,
    body: { metadata?: V1ObjectMeta },
    schema: z.ZodType<T>,
  ): Promise<T> {
    for (;;) {
      control.leave.throwIfAborted();
      try {
        return await this.api.call("POST", pathOf(namespace, kind), schema, { body });
      } catch (error) {
        if (!(error instanceof ApiRefusal) || (error.status !== 409 && !isQuotaFull(error.detail))) throw error;
        // The quota is checked before the name is.
        const existing = await this.api.find(pathOf(namespace, kind, body.metadata?.name), schema);
        if (existing) return existing;
        if (error.status !== 409) await control.waiting(quotaObstacle(error.detail).reason);
      }
      await pause(QUOTA_RETRY_MS, control.stop);
      if (control.stop.aborted) throw new Stopped();
    }
  }

  private async isRestricted(namespace: string): Promise<boolean> {
    const { podSecurity } = this.cluster.settings;
    if (podSecurity !== "auto") return podSecurity === "restricted";
    const known = this.levels.get(namespace);
    if (known && known.until > Date.now()) return known.isRestricted;
    const isRestricted = this.api
      .find(`/api/v1/namespaces/${namespace}`, objectSchema)
      .catch(unless(403))
      .then((found) => found?.metadata.labels[ENFORCED_LEVEL] === "restricted");
    isRestricted.catch(() => this.levels.delete(namespace));
    this.levels.set(namespace, { isRestricted, until: Date.now() + NAMESPACE_KEPT_MS });
    return isRestricted;
  }

  /** Asked of the server, since another replica may have seen a background step start before our watch has. */
  private async neighbours({ step, namespace }: Launch, stageId: string): Promise<V1HostAlias[]> {
    if (step.hostnames.length === 0) return [];
    const pods = await this.api.list(pathOf(namespace, "pods"), podSchema, {
      labelSelector: `${LABELS.stage}=${stageId}`,
    });
    return pods.flatMap(({ metadata, status }) => {
      const name = metadata.annotations[HOSTNAME_KEY];
      const isUp = status.phase === "Running" && !metadata.deletionTimestamp;
      return name && reaches(step, name) && status.podIP && isUp
        ? { ip: status.podIP, hostnames: [hostnameOf(name)] }
        : [];
    });
  }
}
