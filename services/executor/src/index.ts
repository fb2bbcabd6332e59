export { BACKEND_NAMES } from "./backends/table.ts";
export { executor } from "./service.ts";
