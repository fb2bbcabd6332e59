export { type EmbeddedBus, type EmbeddedBusOptions, startEmbeddedBus } from "./embedded-bus.ts";
export { findServer } from "./find-server.ts";
