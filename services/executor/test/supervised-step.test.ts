import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { testFolder, until } from "../../../tests/support/index.ts";
import { SupervisedStep } from "../src/backends/process/supervised-step.ts";

async function startSleeper() {
  const folder = join(testFolder(), `step-${process.pid}`);
  mkdirSync(folder);
  const step = new SupervisedStep(folder);
  await step.start(["sleep", "60"], folder, { PATH: process.env.PATH }, () => {});
  const tree = await until("the supervisor", () => step.tree());
  onTestFinished(() => tree.signal("SIGKILL"));
  return tree;
}

test("the end of a step leaves alone another installation's step of the same id", async () => {
  const [own, other] = [await startSleeper(), await startSleeper()];
  await own.signal("SIGKILL");
  await until("its end", () => !own.isLeaderAlive());
  expect(other.isLeaderAlive()).toBe(true);
});
