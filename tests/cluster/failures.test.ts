import { afterAll, describe, expect, test } from "vitest";
import { IMAGES } from "./support/cluster.ts";
import { install } from "./support/installation.ts";
import { oneStage } from "./support/product.ts";

const resources = { limits: { "ephemeral-storage": "8Mi" } };
const yard = await install({ kubernetes: { pullTimeout: "5s", schedulingTimeout: "20s", resources } });
afterAll(yard.stop);

const stepIn = (container, script = "true", more = {}) => ({ run: { container, script, ...more } });
/** Ends with 0 when it is told to, which must not pass for a success. */
const POLITE = "trap 'echo last words; exit 0' TERM; echo up; sleep 600 & wait";
const TOO_LARGE = { cpu: 900 };

async function expectFailure(started, reason) {
  const outcome = await started.outcome();
  expect(outcome).toMatchObject({ status: "failed", reason: expect.stringMatching(reason) });
  await started.isCleanedUp();
  return outcome;
}

describe.concurrent("a step fails with its cause", () => {
  test("evicted by the kubelet", async () => {
    const started = await yard.start(oneStage([`head -c 20000000 /dev/zero >/tmp/big; ${POLITE}`]));
    await expectFailure(started, /the pod was evicted: .*ephemeral/);
  });

  test.each([
    ["no node fits", stepIn(TOO_LARGE), /no node fits: .*Insufficient cpu/],
    [
      "a missing image",
      stepIn(`${IMAGES.busybox.split(":")[0]}:absent`),
      /cannot pull the image \S+:absent: .*not found/,
    ],
    ["a misnamed image", stepIn("Upper/Case"), /cannot pull the image Upper\/Case: .*invalid reference/],
    [
      "out of memory",
      stepIn({ memory: "32Mi" }, "x = b'1' * 400_000_000", { shell: "python" }),
      /out of memory: .* 32Mi/,
    ],
    ["a script in an image with no shell", stepIn(IMAGES.noShell), /has no shell/],
    ["bash in an image without it", stepIn(IMAGES.busybox, "true", { shell: "bash" }), /has no bash/],
    [
      "a missing entrypoint",
      { run: { container: { image: IMAGES.busybox, entrypoint: "/absent" } } },
      /could not start: .*\/absent/,
    ],
    ["a plugin's exit code", { run: { container: { image: IMAGES.busybox, entrypoint: "false" } } }, /exit code 1/],
    [
      "privileges that no operator allowed",
      stepIn({ image: IMAGES.busybox, privileged: true }),
      /allow.privilegedImages/,
    ],
    ["a timeout", { timeout: "8s", run: POLITE }, /timed out|timeout/],
    ["a timeout while no node fits", { timeout: "6s", ...stepIn(TOO_LARGE) }, /(timed out|timeout).*no node fits/],
  ])("%s", async (_name, step, reason) => {
    await expectFailure(await yard.start(oneStage([step])), reason);
  });

  const evict = (pod) => [
    ["create", "--raw", `/api/v1/namespaces/${yard.namespace.name}/pods/${pod.metadata.name}/eviction`, "-f", "-"],
    { apiVersion: "policy/v1", kind: "Eviction", metadata: { name: pod.metadata.name } },
  ];
  test.each([
    ["its pod deleted by hand", (pod) => [["delete", "pod", pod.metadata.name]], /pod was deleted/],
    ["its Job deleted by hand", (pod) => [["delete", "job", pod.metadata.labels["switchyard/job"]]], /Job was deleted/],
    ["evicted by a drain", evict, /the pod was evicted: .*Eviction/],
  ])("%s, and it does not run again", async (_name, commandFor, reason) => {
    const started = await yard.start(oneStage([POLITE]));
    await started.printed("up");
    await yard.namespace.kubectl(...commandFor(await started.pod()));
    const { log } = await expectFailure(started, reason);
    expect(log.match(/^up$/gm)).toHaveLength(1);
  });
});

describe.concurrent("a cancel", () => {
  test("ends a pending step", async () => {
    const started = await yard.start(oneStage([stepIn(TOO_LARGE), "echo later"]));
    await started.waitsFor(/no node fits/);
    await started.cancel();
    expect(await started.outcome()).toMatchObject({ status: "cancelled", log: "" });
    await started.isCleanedUp();
  });

  test("lets a running step tidy up", async () => {
    const started = await yard.start(oneStage([POLITE, "echo later"]));
    await started.printed("up");
    await started.cancel();
    expect(await started.outcome()).toMatchObject({
      status: "cancelled",
      log: expect.stringMatching(/^up\n.*last words\n$/s),
    });
    await started.isCleanedUp();
  });
});
