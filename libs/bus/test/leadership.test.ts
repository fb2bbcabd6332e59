import { expect, test } from "vitest";
import { isFromLeader } from "../src/jetstream/leadership.ts";

const heard = (name, seconds) => ({ name, active: seconds * 1e9, current: false });

test.each([
  ["a lone server", true, undefined],
  ["a stream of one copy", true, { leader: "a" }],
  ["a leader that has lost one of two replicas", true, { leader: "a", replicas: [heard("b", 1), heard("c", 60)] }],
  ["a leader that has lost both", false, { leader: "a", replicas: [heard("b", 4), heard("c", 4)] }],
  ["a leader that never heard from either", false, { leader: "a", replicas: [heard("b", 0), heard("c", 0)] }],
  ["a replica that knows no leader", false, { replicas: [heard("b", 1), heard("c", 1)] }],
  ["a replica that has just found one", false, { leader: "b", replicas: [heard("b", 1), heard("c", 1)] }],
])("the answer of %s counts: %s", (_who, counts, cluster) => {
  expect(isFromLeader(cluster)).toBe(counts);
});
