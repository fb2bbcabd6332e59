import { existsSync } from "node:fs";
import { deriveId } from "@switchyard/values";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { startTestHost, until } from "../../../tests/support/index.ts";
import { executor } from "../src/index.ts";
import { startRig } from "./rig.ts";
import { script } from "./tasks.ts";

const rig = await startRig({ config: { pool: { platforms: ["linux/amd64"] } } });
afterAll(rig.stop);

/** Each has a data folder of its own, so a step's working directory tells where it ran. */
async function startPool(pool) {
  const host = await startTestHost({ services: [executor], nats: rig.nats, config: { pool } });
  onTestFinished(host.stop);
  await rig.bus.steps.pools.announce({ platforms: [], labels: [], onlyLabelled: false, ...pool });
  return host;
}
const where = (demands) => ({ action: script("pwd"), ...demands });

test("a step that no pool serves says so, and runs once one does", async () => {
  const step = await rig.send(where({ platform: { os: "linux", arch: "riscv64" }, delegate: ["FPGA"] }));
  const { reason } = await until("a reason", () => step.told("step-waiting")[0]);
  expect(reason).toBe("no pool of executors serves the platform linux/riscv64 with the delegate fpga");
  const pool = await startPool({ name: "lab", platforms: ["linux/riscv64"], labels: ["fpga"], onlyLabelled: true });
  expect((await step.finished()).log).toContain(pool.dataDir);
});

test("an unserved step that the dispatcher has ended leaves the queue", async () => {
  const step = await rig.send(where({ delegate: ["nobody"] }));
  await rig.bus.steps.endUnclaimed(step.task, { outcome: "stopped" });
  await until("an empty queue", async () => (await rig.bus.steps.queuesOf("_none").tasks.depth()) === 0);
  expect(await step.finished()).toMatchObject({ outcome: "stopped", log: "" });
});

test("steps go by platform, label or pool name, and plain ones keep to the usual pool", async () => {
  const arm = await startPool({ name: "arm", platforms: ["linux/arm64"] });
  const gpu = await startPool({ name: "eu", labels: ["gpu"], onlyLabelled: true });
  const cases = [
    [{ platform: { arch: "arm64" } }, arm],
    [{ delegate: ["gpu"] }, gpu],
    [{ delegate: ["eu", "gpu"], platform: { arch: "arm64" } }, gpu],
    ...Array(6).fill([{}, rig]),
  ];
  for (const [demands, { dataDir }] of cases) expect((await rig.run(where(demands))).log).toContain(dataDir);
});

test("equal pools share the stages, and a stage stays in one, where its release goes too", async () => {
  const twins = [];
  for (const name of ["east", "west"]) twins.push(await startPool({ name, labels: ["twin"], onlyLabelled: true }));
  const used = new Set();
  await until("both pools", async () => {
    const step = rig.stage({ delegate: ["twin"] });
    const folder = (await step("pwd")).log.trim();
    expect((await step("pwd")).log.trim()).toBe(folder);
    const runId = /[0-9a-f]{24}/.exec(folder)[0];
    await rig.bus.steps.sendRelease(runId, { key: "0", shared: true, path: "/harness" });
    await until("the release", () => !existsSync(folder));
    return used.add(twins.find(({ dataDir }) => folder.includes(dataDir))).size === 2;
  });
});

test("a step that another pool has claimed is left to it", async () => {
  const [runId, id] = [deriveId("claimed"), { stepKey: "0-0", attempt: 1 }];
  const claim = { v: 1, notes: {}, pool: "elsewhere" };
  await rig.bus.steps.saveAttempt({ runId, ...id }, claim, 0);
  await rig.send({ ...where({}), runId, ...id });
  await until("an empty queue", async () => (await rig.bus.steps.depthOf("default")) === 0);
  expect((await rig.bus.steps.attempt({ runId, ...id })).value).toEqual(claim);
});

test("a step fails when its stage's pool cannot serve it", async () => {
  const step = rig.stage();
  await step("true");
  expect((await step(where({ delegate: ["gpu"] }))).reason).toContain("the stage runs in the pool default");
});

test("a pool that is scaled to zero keeps its queue, and the step says what it waits for", async () => {
  vi.setSystemTime(Date.now() - 3_600_000);
  const announced = rig.bus.steps.pools.announce({ name: "spot", platforms: [], labels: [], onlyLabelled: true });
  vi.useRealTimers();
  await announced;
  const step = await rig.send(where({ delegate: ["spot"] }));
  expect((await until("a reason", () => step.told("step-waiting")[0])).reason).toBe(
    "no executor of the pool spot is running",
  );
  expect(await rig.bus.steps.queuesOf("spot").tasks.depth()).toBe(1);
  const pool = await startPool({ name: "spot", onlyLabelled: true });
  expect((await step.finished()).log).toContain(pool.dataDir);
});
