import { expect, test } from "vitest";
import { podSchema } from "../src/backends/kubernetes/objects.ts";
import { disruptionOf, obstacleIn, stateOf } from "../src/backends/kubernetes/pod-state.ts";

// Cases that a test cluster cannot readily be brought to. The rest are in tests/cluster.

const podOf = (state, status = {}) =>
  podSchema.parse({
    metadata: { name: "p", uid: "u" },
    spec: { containers: [{ name: "step", image: "app" }] },
    status: { containerStatuses: [{ name: "step", state }], ...status },
  });
const exited = { terminated: { exitCode: 0 } };

test.each([
  [
    {
      conditions: [{ type: "DisruptionTarget", status: "True", reason: "PreemptionByScheduler", message: "made room" }],
    },
    "evicted: made room (PreemptionByScheduler)",
  ],
  [
    { phase: "Failed", reason: "Terminated", message: "imminent node shutdown" },
    "node ended the pod (Terminated): imminent node shutdown",
  ],
  [{ phase: "Failed", reason: "OutOfcpu", message: "Pod was rejected" }, "(OutOfcpu): Pod was rejected"],
])("what the cluster did counts, though the container gave 0: %#", (status, reason) => {
  expect(disruptionOf(podOf(exited, status))).toContain(reason);
});

test("an eviction that was called off is none", () => {
  expect(disruptionOf(podOf(exited, { conditions: [{ type: "DisruptionTarget", status: "False" }] }))).toBeUndefined();
});

test("a memory kill without a limit blames the node, and one that the script survived is no failure", () => {
  const endingFor = (exitCode) => stateOf(podOf({ terminated: { exitCode, reason: "OOMKilled" } })).ending;
  expect(endingFor(137).reason).toBe("out of memory: the node had none left");
  expect(endingFor(0).outcome).toBe("succeeded");
});

test("a slow pull has no time limit of its own, and the newest event decides", () => {
  const mount = { type: "Warning", reason: "FailedMount", message: "no disk", lastTimestamp: "2026-01-01T00:00:01Z" };
  const pull = {
    type: "Normal",
    reason: "Pulling",
    message: 'Pulling image "app"',
    lastTimestamp: "2026-01-01T00:00:02Z",
  };
  expect(obstacleIn([pull, mount])).toEqual({ reason: 'pulling image "app"' });
  expect(obstacleIn([mount])).toEqual({ reason: "the pod cannot start: no disk", patience: "schedulingTimeout" });
});
