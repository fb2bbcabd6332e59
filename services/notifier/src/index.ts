export type { NotifierConfig } from "./config.ts";
export { notifier } from "./notifier.ts";
export { sendTestMessage } from "./test-message.ts";
