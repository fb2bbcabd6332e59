import { randomBytes } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { startTestHost, until } from "../../../tests/support/index.ts";
import { ingest } from "../src/index.ts";

test("past bus.maxSize a sender gets 503 while accepted work goes on, and 202 once there is room", async () => {
  const { bus, request, stop } = await startTestHost({ services: [ingest], config: { bus: { maxSize: "1MiB" } } });
  onTestFinished(stop);
  const answered = (status) =>
    until(`${status}`, async () => {
      const reply = await request("POST", "/hooks/events", { event: "deploy" });
      return reply.status === status && reply.json;
    });
  const accepted = await bus.events.get((await answered(202)).events[0].id);

  const { storms } = bus;
  const keys = Array.from({ length: 20 }, (_, at) => `ballast-${at}`);
  for (const key of keys) await storms.setPaused(key, randomBytes(30_000).toString("hex"));
  expect((await answered(503)).detail).toBe("the bus is full: it holds more than bus.maxSize, 1 MiB");
  const causes = [{ pipeline: "build", runId: accepted.id }];
  expect(await bus.events.add({ ...accepted, payload: "{}", id: "a".repeat(24), causes })).toBe(true);

  for (const key of keys) await storms.setPaused(key, undefined);
  await answered(202);
});
