import { expect, onTestFinished, test } from "vitest";
import { startTestHost } from "../../../tests/support/index.ts";
import { taskOf } from "../../executor/test/tasks.ts";
import { dispatcher } from "../src/index.ts";

test("each pool's queue depth is a metric, with no executor running", async () => {
  const { bus, request, stop } = await startTestHost({ services: [dispatcher] });
  onTestFinished(stop);
  await bus.steps.pools.announce({ name: "arm", platforms: ["linux/arm64"], labels: [], onlyLabelled: false });
  for (const arch of ["arm64", "arm64", "s390x"]) await bus.steps.sendTask(taskOf({ platform: { arch } }));
  const { text } = await request("GET", "/metrics");
  expect(text).toMatch(/^switchyard_pool_queue_depth\{pool="arm".*\} 2$/m);
  expect(text).toMatch(/^switchyard_pool_queue_depth\{pool="_none".*\} 1$/m);
  expect(text).toMatch(/^switchyard_pool_up\{pool="arm".*\} 1$/m);
});
