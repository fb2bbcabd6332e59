import { runIdFor } from "@switchyard/values";

/** Stores a run in this status, as the dispatcher would. */
export async function saveRun(bus, event, pipeline, status, fields = {}) {
  const id = runIdFor(event.id, pipeline);
  const root = { key: "root", kind: "group", name: pipeline, status, attempt: 0 };
  const origin = { pipeline, revision: 1, templates: {}, eventId: event.id, eventType: event.type };
  const run = { v: 1, id, ...origin, number: 1, status, createdAt: Date.now(), root, ...fields };
  await bus.runs.save(run, (await bus.runs.get(id))?.revision ?? 0);
  return id;
}
