export { httpClient } from "./http-client.ts";
export { scratchFolder, startTestBus, startTestHost, startTestNats, TEST_MASTER_KEY, TEST_TOKEN } from "./test-host.ts";
export { until } from "./until.ts";
