import type { Service } from "@switchyard/service";

/** Every service, in the order that they start. Loaded on demand, so that other commands start quickly. */
export const SERVICES: Record<string, () => Promise<Service>> = {
  executor: async () => (await import("@switchyard/executor")).executor,
  notifier: async () => (await import("@switchyard/notifier")).notifier,
  gateway: async () => (await import("@switchyard/gateway")).gateway,
  dispatcher: async () => (await import("@switchyard/dispatcher")).dispatcher,
  matcher: async () => (await import("@switchyard/matcher")).matcher,
  ingest: async () => (await import("@switchyard/ingest")).ingest,
  operator: async () => (await import("@switchyard/operator")).operator,
  api: async () => (await import("@switchyard/api")).api,
};

export const SERVICE_NAMES = Object.keys(SERVICES);
