import { deriveId } from "@switchyard/values";

export const step = (name, fields = {}) => ({
  key: `s-${name}`,
  kind: "step",
  name,
  status: "running",
  attempt: 1,
  ...fields,
});

/** A record as the dispatcher would save it, with one stage of these steps. */
export function sampleRun(seed, fields = {}, steps = [step("build")]) {
  const stage = { key: "s", kind: "stage", name: "ci", status: "running", attempt: 1, children: steps };
  return {
    v: 1,
    id: deriveId(seed),
    pipeline: "app",
    revision: 1,
    templates: {},
    eventId: deriveId("event", seed),
    eventType: "push",
    number: 1,
    status: "running",
    createdAt: 1_700_000_000_000,
    root: { key: "root", kind: "group", name: "app", status: "running", attempt: 1, children: [stage] },
    ...fields,
  };
}
