export { Counter, Gauge, Histogram } from "prom-client";
export { requireBearer } from "./bearer.ts";
export { type Config, ConfigError, type ConfigSource, parseConfig } from "./config-file.ts";
export { durationSetting, sizeSetting } from "./config-schema.ts";
export { type Host, type HostOptions, startHost } from "./host.ts";
export { DEFAULT_LIMITS, type Limits } from "./limits.ts";
export { createLog, LOG_FORMATS, LOG_LEVELS } from "./log.ts";
export { HttpProblem, parseRequest } from "./problems.ts";
export { defineService, type RunningService, type Service, type ServiceContext, type Settings } from "./service.ts";
