export type { Backend } from "./backends/backend.ts";
export { BACKEND_NAMES } from "./backends/table.ts";
export { executor, executorOn } from "./service.ts";
