import { randomUUID } from "node:crypto";
import { deriveId } from "@switchyard/values";

export const script = (text: string, shell = "sh") => ({ kind: "run", script: { shell, text } });

export const variables = (values: Record<string, string>, secret = false) =>
  Object.entries(values).map(([name, value]) => ({ name, value, secret }));

/** A task of a run of its own. */
export const taskOf = (changes = {}) => ({
  runId: deriveId(randomUUID()),
  stepKey: "0-0",
  attempt: 1,
  pipeline: "app",
  eventId: deriveId("event"),
  stage: "build",
  name: "test",
  trusted: true,
  platform: {},
  workspace: { key: "0", shared: false, path: "/harness" },
  cachedFolders: [],
  hostnames: [],
  container: {},
  action: script("true"),
  env: [],
  masks: [],
  ...changes,
});
