import { existsSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { until } from "./until.ts";

/** A pipeline whose two steps each write a line to `file`, so that a step that ran twice or never shows. */
export const ledgerPipeline = (file, seconds = 0) => `
pipeline:
  on: pipeline_failed
  env: { LEDGER: ${JSON.stringify(file)} }
  stages:
    - steps:
        - echo "<+trigger.executionId> first" >> "$LEDGER"; sleep ${seconds}
        - echo "<+trigger.executionId> second" >> "$LEDGER"
`;

/** Sends an event as a forge does: again and again, to any replica, until one accepts it. */
export function deliver(servers, id) {
  let tries = Number.parseInt(id, 10) || 0;
  return until(`event ${id} to be accepted`, async () => {
    const { request } = servers[tries++ % servers.length];
    const body = { event: "pipeline_failed", executionId: id };
    const reply = await request("POST", "/hooks/events", body, { "idempotency-key": id }).catch(() => undefined);
    return reply?.status === 202 && reply.json.events[0];
  });
}

/** Waits for the runs to end, then checks that each id has one that succeeded and that each step ran once. */
export async function expectEachRanOnce(api, file, ids, seconds) {
  const runs = await until(
    `${ids.length} ended runs`,
    async () => {
      await new Promise((resolve) => setTimeout(resolve, 250));
      const items = (await api.request("GET", "/api/v1/runs?pipeline=ledger&limit=500")).json.items ?? [];
      return items.length >= ids.length && items.every(({ endedAt }) => endedAt) && items;
    },
    seconds,
  );
  expect(runs.map(({ status, reason }) => (status === "succeeded" ? status : reason))).toEqual(
    ids.map(() => "succeeded"),
  );
  expect(new Set(runs.map(({ eventId }) => eventId)).size).toBe(ids.length);
  const lines = existsSync(file) ? readFileSync(file, "utf8").trim().split("\n") : [];
  expect(lines.toSorted()).toEqual(ids.flatMap((id) => [`${id} first`, `${id} second`]).toSorted());
}
