import type { JetStreamClient, JetStreamManager } from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/transport-node";

import type { Requester } from "./requester.ts";

export interface BusLogger {
  warn(details: object, message: string): void;
  error(details: object, message: string): void;
}

/** One connection, in each form that we use it. */
export interface Link {
  nats: NatsConnection;
  js: JetStreamClient;
  manager: JetStreamManager;
  requester: Requester;
  log: BusLogger;
}
