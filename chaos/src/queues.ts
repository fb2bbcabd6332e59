/** The start of a subject that a worker of each queue takes. */
export const QUEUES = [
  "events",
  "lookups",
  "repository-reads.due",
  "run-requests",
  "run-floods",
  "run-updates",
  "timers.due",
  "storm-checks.due",
  "step-tasks.default",
  "step-tasks.default_overflow",
  "releases.default",
  "run-notices",
].map((name) => `switchyard.${name}`);

export const QUEUE_STREAMS = [...new Set(QUEUES.map((subject) => subject.split(".", 2).join("-")))];
