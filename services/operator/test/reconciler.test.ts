import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startTestBus } from "../../../tests/support/index.ts";
import { Mirror } from "../src/mirror.ts";
import { Reconciler } from "../src/reconciler.ts";

const GOOD = { on: ["push", "deploy"], stages: [{ steps: ["true"] }] };
let started;
beforeAll(async () => {
  started = await startTestBus();
});
afterAll(() => started.stop());

/** An operator for one namespace, on the real stores, with the resources in a map. */
function operatorFor(namespace, resources = new Map()) {
  const { bus } = started;
  const cluster = {
    writes: 0,
    exists: async ({ name }) => resources.has(name),
    async setStatus({ name }, status) {
      if (name === "unwritable") throw new Error("forbidden");
      cluster.writes += 1;
      resources.get(name).status = JSON.parse(JSON.stringify(status));
    },
  };
  const reconciler = new Reconciler(cluster, new Mirror(bus, {}), [namespace]);
  const follower = bus.pipelines.follow((name, document) => reconciler.sawPipeline(name, document));
  onTestFinished(() => follower.stop());
  async function settle() {
    await follower.catchUp();
    return reconciler.settlePending(new AbortController().signal);
  }
  async function apply(name, spec) {
    const { metadata, status = {} } = resources.get(name) ?? {};
    const generation = (metadata?.generation ?? 0) + 1;
    resources.set(name, { metadata: { namespace, name, uid: name, generation }, spec, status });
    reconciler.sawResource(resources.get(name));
    await settle();
    return resources.get(name).status;
  }
  return { reconciler, cluster, resources, settle, apply, stored: (name) => bus.pipelines.get(`${namespace}.${name}`) };
}

test("a valid spec is stored, and an invalid one leaves it in force", async () => {
  const { apply, stored } = operatorFor("team");
  const first = await apply("app", GOOD);
  expect(first).toMatchObject({ storedAs: "team.app", events: "push,deploy", conditions: [{ status: "True" }] });
  expect(await apply("app", { ...GOOD, on: "pussh" })).toMatchObject({
    observedGeneration: 2,
    revision: first.revision,
    events: "push,deploy",
    conditions: [{ status: "False", reason: "Invalid" }],
    problems: [{ path: "spec.on", message: expect.stringContaining('"push"') }],
  });
  expect(await stored("app")).toMatchObject({ revision: first.revision, owner: "kubernetes:team/app" });
});

test("a pipeline that came by other means is neither replaced nor deleted", async () => {
  const { apply, stored, reconciler, resources, settle } = operatorFor("taken");
  await started.bus.pipelines.put("taken.app", { yaml: "theirs" });
  expect((await apply("app", GOOD)).conditions[0].reason).toBe("NameTaken");
  resources.clear();
  reconciler.sawList("taken", []);
  await settle();
  expect((await stored("app")).yaml).toBe("theirs");
});

test("after a restart, only what was deleted meanwhile goes, even before the first list", async () => {
  const before = operatorFor("restart");
  await before.apply("kept", GOOD);
  await before.apply("deleted", GOOD);
  await operatorFor("unwatched").apply("other", GOOD);
  before.resources.delete("deleted");
  const after = operatorFor("restart", before.resources);
  await after.settle();
  expect([await after.stored("kept"), await after.stored("deleted")]).toEqual([expect.anything(), undefined]);
  expect(await started.bus.pipelines.get("unwatched.other")).toBeDefined();
});

test("the status follows the newest run, and is written only when it changes", async () => {
  const { apply, reconciler, resources, settle, cluster } = operatorFor("runs");
  await apply("app", GOOD);
  const run = (number, status) => ({ id: `r${number}`, pipeline: "runs.app", number, status, createdAt: 1500 });
  reconciler.sawRun(run(2, "running"));
  reconciler.sawRun(run(1, "failed"));
  await settle();
  expect(resources.get("app").status.lastRun).toEqual({
    id: "r2",
    number: 2,
    status: "running",
    createdAt: "1970-01-01T00:00:01Z",
  });
  reconciler.sawList("runs", [...resources.values()]);
  await settle();
  expect(cluster.writes).toBe(2);
});

test("a resource is checked again when a template changes", async () => {
  const { apply, reconciler, resources, settle } = operatorFor("templated");
  const spec = { stages: [{ steps: [{ template: { uses: "late" } }] }] };
  expect((await apply("app", spec)).problems).toMatchObject([{ severity: "warning" }]);
  await started.bus.templates.put("late", { yaml: "template: { step: { run: echo } }" });
  reconciler.sawTemplate();
  await settle();
  expect(resources.get("app").status.problems).toBeUndefined();
});

test("a resource that cannot be settled is tried again, and holds up no other", async () => {
  const { apply, settle } = operatorFor("stuck");
  await apply("unwritable", GOOD);
  expect((await apply("x".repeat(130), GOOD)).conditions[0].reason).toBe("NameTooLong");
  expect(await settle()).toEqual([new Error("forbidden")]);
});
