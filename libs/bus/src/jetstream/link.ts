import type { JetStreamClient, JetStreamManager } from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/transport-node";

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
