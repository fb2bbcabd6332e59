import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { startTestNats, until } from "../support/index.ts";
import { deliver, expectEachRanOnce, ledgerPipeline } from "../support/ledger.ts";

const KINDS = ["ingest", "matcher", "dispatcher", "executor"];
const EVENTS = 200;
const BURST = EVENTS / KINDS.length;
const cli = useBuiltCli();

test("with two replicas of each service, killing one of each during 200 events leaves 200 finished runs", async () => {
  const nats = await startTestNats();
  const replicas = {};
  onTestFinished(async () => {
    await Promise.all(Object.values(replicas).flatMap((each) => each.map((server) => server.stop())));
    await nats.stop();
  });
  await Promise.all(
    [...KINDS, "api"].map(async (kind) => {
      replicas[kind] = await Promise.all((kind === "api" ? [1] : [1, 2]).map(() => cli.serve(kind, nats.url)));
    }),
  );
  const [api] = replicas.api;
  const ledger = join(cli.folder, "ledger");
  expect((await api.request("PUT", "/api/v1/pipelines/ledger", ledgerPipeline(ledger, 1))).status).toBe(201);
  const hasBegun = (id) => existsSync(ledger) && readFileSync(ledger, "utf8").includes(`\n${id} first`);

  const ids = Array.from({ length: EVENTS }, (_, at) => String(at));
  for (const [round, kind] of KINDS.entries()) {
    const burst = ids.slice(round * BURST, (round + 1) * BURST);
    const deliveries = burst.map((id) => deliver(replicas.ingest, id));
    // Each dies while the burst is passing through it.
    if (kind === "ingest" || kind === "matcher") await deliveries[BURST / 5];
    else await until("steps of the burst to begin", () => burst.filter(hasBegun).length >= BURST / 5, 120);
    await replicas[kind][0].stop("SIGKILL");
    await Promise.all(deliveries);
  }
  await expectEachRanOnce(api, ledger, ids, 240);
}, 480_000);
