export { httpClient } from "./http-client.ts";
export { commandLineOf, isAlive } from "./processes.ts";
export {
  scratchFolder,
  startTestBus,
  startTestHost,
  startTestNats,
  TEST_MASTER_KEY,
  TEST_TOKEN,
  testFolder,
} from "./test-host.ts";
export { until } from "./until.ts";
