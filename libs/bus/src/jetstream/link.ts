import type { JetStreamClient, JetStreamManager } from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/transport-node";

/** Short enough that a webhook's sender has its 503 within 4 s. */
export const REQUEST_TIMEOUT_MS = 3000;

export interface BusLogger {
  warn(details: object, message: string): void;
  error(details: object, message: string): void;
}

/** One connection, in the three forms that the client offers. */
export interface Link {
  nats: NatsConnection;
  js: JetStreamClient;
  manager: JetStreamManager;
  log: BusLogger;
}
