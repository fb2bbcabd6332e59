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
import { Cluster } from "../rig/cluster.ts";
import type { Program } from "../rig/program.ts";
import { Rig, until } from "../rig/rig.ts";
import { flood, Sender, webhookOf } from "../rig/sender.ts";
import { pushBody } from "../workload.ts";
import { idleFigure, SETTLE_MS } from "./footprint.ts";

const STEPS = 10;
/** The controllers' work on one Job is over by then, so each sample meets an idle cluster. */
const SAMPLE_GAP_MS = 150;
const MOST_JOBS = 5000;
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
    const setup = { env: { SWITCHYARD_NAMESPACE: cluster.namespace }, config: { limits: { stepsAtOnce: MOST_JOBS } } };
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

/** Both sides are timed until the same watch sees the Job. */
export const jobLatency: Part = (options) =>
  onCluster(options, "arm64", 1, async ({ cluster, rig, ingest, executor, programs }) => {
    await sleep(scaled(options, SETTLE_MS));
    const memory = idleFigure(executor, "executor on Kubernetes");
    const sender = await Sender.open(ingest.port);
    const samples = scaled(options, 30);
    let cpu: Figure["cpu"];
    const medianOf = (create: () => Promise<unknown>) => async (): Promise<number> => {
      const times: number[] = [];
      for (let sample = 0; sample < samples; sample++) {
        times.push(await millisecondsOf(() => Promise.all([once(cluster.news, "created"), create()])));
        await sleep(SAMPLE_GAP_MS);
      }
      return median(times);
    };
    const figure = await compare(options, {
      name: "Webhook to Job created",
      unit: "ms",
      target: { atMost: 1.5 },
      baselineName: "a bare create",
      baseline: medianOf(() => cluster.createJob("arm64")),
      async measure() {
        let time = 0;
        cpu = await rig.costOf(programs, samples, async () => {
          time = await medianOf(() => sender.send(WEBHOOK))();
        });
        return time;
      },
    }).finally(() => sender.close());
    return [{ ...figure, cpu }, memory];
  });

export const jobRate: Part = (options) =>
  onCluster(options, "arm64", 1, async ({ cluster, ingest }) => {
    const count = scaled(options, 100);
    const rateOf = (createAll: () => Promise<unknown>) => async (): Promise<number> => {
      const wanted = cluster.created + count;
      const rate = await perSecond(count, () =>
        createAll().then(() => until("every Job", () => cluster.created >= wanted, 2)),
      );
      await cluster.settle();
      return rate;
    };
    return [
      await compare(options, {
        name: "Jobs created from webhooks",
        unit: "Jobs/s",
        target: { atLeast: 0.5 },
        baselineName: "a bare client",
        baseline: rateOf(() => inParallel(count, 64, () => cluster.createJob("arm64"))),
        measure: rateOf(() => flood(ingest.port, [WEBHOOK], count)),
      }),
    ];
  });

export const tenSteps: Part = (options) =>
  onCluster(options, "amd64", STEPS, async ({ cluster, rig, ingest }) => {
    async function bareJobs(): Promise<void> {
      for (let step = 0; step < STEPS; step++) await once(cluster.news, await cluster.createJob("amd64"));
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
