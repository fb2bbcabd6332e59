export { Counter, Gauge, Histogram } from "prom-client";
export { DEFAULT_LIMITS, type Limits } from "./limits.ts";
export { defineService, type RunningService, type Service, type ServiceContext, type Settings } from "./service.ts";
