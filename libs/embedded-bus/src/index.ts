export { type EmbeddedBus, type EmbeddedBusOptions, startEmbeddedBus } from "./embedded-bus.ts";
