import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { hasEnded } from "@switchyard/bus";
import { runIdFor } from "@switchyard/values";
import {
  compare,
  type Figure,
  inParallel,
  insist,
  median,
  millisecondsOf,
  type Options,
  type Part,
  perSecond,
  scaled,
} from "../figures.ts";
import { Cluster, type Manifest } from "../rig/cluster.ts";
import type { Program } from "../rig/program.ts";
import { Rig, until } from "../rig/rig.ts";
import { flood, Sender, webhookOf } from "../rig/sender.ts";
import { timelineOf } from "../rig/timeline.ts";
import { pushBody } from "../workload.ts";
import { idleFigure, SETTLE_MS } from "./footprint.ts";

const STEPS = 10;
/** The controllers' work on one Job is over by then, so each sample meets an idle cluster. */
const SAMPLE_GAP_MS = 150;
/** Within what one pipeline may run at once on an executor. */
const BURST = 400;
const WARM_UP_BURSTS = 5;
const WEBHOOK = webhookOf(pushBody({ repo: "acme/app", branch: "main", changedFiles: ["a"] }));

interface Site {
  cluster: Cluster;
  rig: Rig;
  ingest: Program;
  executor: Program;
  programs: Program[];
}

function onCluster(
  options: Options,
  arch: string,
  steps: number,
  work: (site: Site) => Promise<Figure[]>,
): Promise<Figure[]> {
  return Cluster.use((cluster) => {
    const setup = { env: { SWITCHYARD_NAMESPACE: cluster.namespace } };
    return Rig.use(options, setup, async (rig) => {
      await rig.store("build", {
        on: { push: {} },
        stages: [{ platform: { arch }, steps: Array(steps).fill("true") }],
      });
      const executor = await rig.serve("executor", "--executor", "kubernetes");
      const ingest = await rig.serve("ingest");
      const programs = [ingest, executor];
      for (const service of ["matcher", "dispatcher", "notifier"]) programs.push(await rig.serve(service));
      return work({ cluster, rig, ingest, executor, programs });
    });
  });
}

/** Jobs on the arm64 node never end by themselves. */
async function clear({ cluster, rig }: Site): Promise<void> {
  await Promise.all([cluster.clear(), rig.cancelRuns()]);
}

/** Jobs a second, until the watch has seen them all. */
function rateOf({ cluster }: Site, count: number, createAll: () => Promise<unknown>): Promise<number> {
  const wanted = cluster.created + count;
  return perSecond(count, () => createAll().then(() => until("every Job", () => cluster.created >= wanted, 2)));
}

/** Gives the services the work that lets V8 compile their paths, and one of the Jobs that they made. */
async function warmUp(options: Options, site: Site): Promise<Manifest> {
  const count = scaled(options, BURST);
  for (let bursts = 1; ; bursts++) {
    await rateOf(site, count, () => flood(site.ingest.port, [WEBHOOK], count));
    const job = await site.cluster.copyOfJob();
    await clear(site);
    if (bursts >= scaled(options, WARM_UP_BURSTS)) return job;
  }
}

/** Every side is timed until the same watch sees the Job. */
export const jobLatency: Part = (options) =>
  onCluster(options, "arm64", 1, async (site) => {
    const { cluster, rig, ingest, executor } = site;
    await sleep(scaled(options, SETTLE_MS));
    const memory = idleFigure(executor, "executor on Kubernetes");
    const samples = scaled(options, 30);
    const timeOf = (create: () => Promise<unknown>): Promise<number> =>
      millisecondsOf(() => Promise.all([once(cluster.news, "created"), create()]));
    async function sample<T>(take: () => Promise<T>): Promise<T[]> {
      const taken: T[] = [];
      for (; taken.length < samples; await sleep(SAMPLE_GAP_MS)) taken.push(await take());
      await clear(site);
      return taken;
    }
    async function sampleWebhooks<T>(watch: (send: () => Promise<number>) => Promise<T>): Promise<T[]> {
      const sender = await Sender.open(ingest.port);
      return sample(() => watch(() => timeOf(() => sender.send(WEBHOOK)))).finally(() => sender.close());
    }
    const bare = (job: Manifest) => async (): Promise<number> =>
      median(await sample(() => timeOf(() => cluster.create(job))));
    const ours = async (): Promise<number> => median(await sampleWebhooks((send) => send()));

    const cold = { name: "Webhook to Job created, just after a start", unit: "ms", value: await ours() };
    const stepJob = await warmUp(options, site);
    const contest = { unit: "ms", baselineName: "a bare create", baseline: bare(cluster.leastJob("arm64")) };
    const figure = await compare(options, {
      ...contest,
      name: "Webhook to Job created",
      target: { atMost: 1.5 },
      measure: ours,
    });
    const timeline = await timelineOf(rig.connection, sampleWebhooks);
    const floor = await compare(options, { ...contest, name: "A bare create of a step's Job", measure: bare(stepJob) });
    return [{ ...figure, timeline }, floor, cold, memory];
  });

export const jobRate: Part = (options) =>
  onCluster(options, "arm64", 1, async (site) => {
    const { cluster, rig, ingest, programs } = site;
    const count = scaled(options, BURST);
    const stepJob = await warmUp(options, site);
    const bare = (job: Manifest) => (): Promise<number> =>
      rateOf(site, count, () => inParallel(count, 64, () => cluster.create(job))).finally(() => clear(site));
    const contest = { unit: "Jobs/s", baselineName: "a bare client", baseline: bare(cluster.leastJob("arm64")) };
    let cpu: Figure["cpu"];
    const figure = await compare(options, {
      ...contest,
      name: "Jobs created from webhooks",
      target: { atLeast: 0.5 },
      async measure() {
        const [rate, cost] = await rig.costOf(programs, count, () =>
          rateOf(site, count, () => flood(ingest.port, [WEBHOOK], count)),
        );
        cpu = cost;
        await clear(site);
        return rate;
      },
    });
    const floor = await compare(options, {
      ...contest,
      name: "Steps' Jobs from a bare client",
      measure: bare(stepJob),
    });
    return [{ ...figure, cpu }, floor];
  });

export const tenSteps: Part = (options) =>
  onCluster(options, "amd64", STEPS, async ({ cluster, rig, ingest }) => {
    async function bareJobs(): Promise<void> {
      for (let step = 0; step < STEPS; step++)
        await once(cluster.news, await cluster.create(cluster.leastJob("amd64")));
    }
    async function oneRun(): Promise<void> {
      const sender = await Sender.open(ingest.port);
      const [, eventId = ""] = /"id":"(\w+)"/.exec(await sender.send(WEBHOOK).finally(() => sender.close())) ?? [];
      const status = async (): Promise<Parameters<typeof hasEnded>[0]> =>
        (await rig.bus.runs.get(runIdFor(eventId, "build")))?.value.status ?? "queued";
      await until("the run's end", async () => hasEnded(await status()), 50);
      insist((await status()) === "succeeded", "the run to succeed");
    }
    return [
      await compare(options, {
        name: "A run of ten steps",
        unit: "s",
        target: { atMost: 0.6 },
        baselineName: "ten bare Jobs, by Job status",
        baseline: async () => (await millisecondsOf(bareJobs)) / 1000,
        measure: async () => (await millisecondsOf(oneRun)) / 1000,
      }),
    ];
  });
