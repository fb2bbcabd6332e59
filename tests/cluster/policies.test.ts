import { afterAll, describe, expect, test } from "vitest";
import { createNamespace, eventually, IMAGES, kubectl } from "./support/cluster.ts";
import { install } from "./support/installation.ts";
import { injectSidecars } from "./support/mesh.ts";
import { GATE, oneStage } from "./support/product.ts";

const [restricted, podQuota, claimQuota, secretQuota, crowded, meshed] = await Promise.all(
  [{ "pod-security.kubernetes.io/enforce": "restricted" }, {}, {}, {}, {}, {}].map((labels) => createNamespace(labels)),
);
const others = [restricted, podQuota, claimQuota, secretQuota, crowded, meshed];
const [storageClass] = JSON.parse(await kubectl(["get", "storageclasses", "-o", "json"])).items;
const kubernetes = {
  labels: { team: "platform" },
  annotations: { "example.com/cost-centre": "42" },
  nodeSelector: { "kubernetes.io/os": "linux" },
  tolerations: [{ key: "pool", operator: "Equal", value: "ci", effect: "NoSchedule" }],
  serviceAccount: "builder",
  resources: { requests: { cpu: "5m", memory: "16Mi" }, limits: { memory: "256Mi" } },
  storage: { class: storageClass.metadata.name, size: "1Gi" },
  allow: { namespaces: others.map(({ name }) => name), configMaps: ["ci-*"], claims: ["data"] },
};
const yard = await install({ kubernetes });
afterAll(() => Promise.all([yard.stop(), ...others.map((each) => each.remove())]));
const named = (kind, name, rest = {}) => ({ apiVersion: "v1", kind, metadata: { name }, ...rest });
await Promise.all([
  ...others.map((each) => each.grantTo(yard.namespace.name)),
  ...[yard.namespace, ...others].map((each) => each.create(named("ServiceAccount", "builder"))),
  yard.call("PUT", "/api/v1/secrets/key", { value: "quota-secret" }),
]);

const stageIn = ({ name }, steps, more = {}) =>
  oneStage(steps, { runtime: { kubernetes: { namespace: name } }, ...more });
const plugin = (command) => ({ run: { container: { image: IMAGES.busybox, entrypoint: ["sh", "-c", command] } } });

describe.concurrent("the cluster's policies", () => {
  test("the operator's settings reach the pod and the claim, and allowed volumes are mounted", async () => {
    const spec = { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Gi" } } };
    await yard.namespace.create(
      named("ConfigMap", "ci-tools", { data: { note: "configured" } }),
      named("PersistentVolumeClaim", "data", { spec }),
    );
    const volumes = [
      { name: "tools", uses: "config", with: { name: "ci-tools" } },
      { name: "data", uses: "claim", with: { name: "data" } },
    ];
    const step = {
      run: {
        container: { volumes: ["tools:/tools", "data:/data"] },
        script: `cp /tools/note /data; cat /data/note; ${GATE}`,
      },
    };
    const started = await yard.start(oneStage([step, "true"], { volumes }));
    const pod = await started.pod();
    const { labels, annotations, nodeSelector, tolerations, resources } = kubernetes;
    expect(pod).toMatchObject({
      metadata: { labels, annotations },
      spec: {
        nodeSelector,
        tolerations: expect.arrayContaining(tolerations),
        serviceAccountName: "builder",
        containers: [{ resources }],
      },
    });
    expect(await started.objects("pvc")).toMatchObject([
      { metadata: { labels }, spec: { storageClassName: kubernetes.storage.class, resources: spec.resources } },
    ]);
    await started.openGate();
    expect(await started.outcome()).toMatchObject({ status: "succeeded", log: "configured\n" });
  });

  test("a restricted namespace runs scripts, plugins and caches", async () => {
    const steps = ["mkdir -p deps; id -u >>deps/ids; echo V=1 >$DRONE_OUTPUT", plugin("cat deps/ids; touch ~/x")];
    const name = await yard.store(stageIn(restricted, steps, { cache: ["deps"] }));
    expect(await yard.finish(name)).toMatchObject({
      status: "succeeded",
      log: expect.stringContaining("saved the cache"),
    });
    expect(await yard.finish(name)).toMatchObject({
      status: "succeeded",
      log: expect.stringContaining("1000\n1000\n"),
    });
  });

  test.each([
    [
      "root in a restricted namespace",
      stageIn(restricted, [{ run: { container: { user: 0 }, script: "true" } }]),
      /violates PodSecurity/,
    ],
    ["a namespace that is not allowed", stageIn({ name: "default" }, ["true"]), /allow.namespaces/],
  ])("%s is refused, and the step says so", async (_name, pipeline, reason) => {
    expect(await yard.finish(pipeline)).toMatchObject({ status: "failed", reason: expect.stringMatching(reason) });
  });

  test.each([
    ["pods", podQuota],
    ["persistentvolumeclaims", claimQuota],
    ["secrets", secretQuota],
  ])("with no quota left for %s, a step waits and says why, then runs or times out", async (resource, namespace) => {
    await namespace.create(named("ResourceQuota", "full", { spec: { hard: { [resource]: "0" } } }));
    await eventually("the quota", async () => (await namespace.list("resourcequotas"))[0].status?.hard);
    const steps = (more) => [{ ...more, run: { script: "echo ran", env: { KEY: "<+secrets.key>" } } }, "true"];
    const [patient, hasty] = await Promise.all(
      [{}, { timeout: "8s" }].map((more) => yard.start(stageIn(namespace, steps(more)))),
    );
    await patient.waitsFor(new RegExp(`quota is full.*${resource}`));
    expect(await hasty.outcome()).toMatchObject({
      status: "failed",
      reason: expect.stringContaining("quota is full"),
      log: "",
    });
    await namespace.kubectl(["delete", "resourcequota", "full"]);
    expect(await patient.outcome()).toMatchObject({ status: "succeeded", log: "ran\n" });
    await eventually("the clean-up", async () => (await namespace.list("jobs,secrets,pvc")).length === 0);
  });

  test("each of a crowd of steps that the cluster holds up says why", async () => {
    await crowded.create(named("ResourceQuota", "full", { spec: { hard: { pods: "0" } } }));
    await eventually("the quota", async () => (await crowded.list("resourcequotas"))[0].status?.hard);
    const crowd = await Promise.all(Array.from({ length: 6 }, () => yard.start(stageIn(crowded, ["true"]))));
    await Promise.all(crowd.map((run) => run.waitsFor(/quota is full/)));
    await Promise.all(crowd.map((run) => run.cancel()));
    await eventually("the clean-up", async () => (await crowded.list("jobs")).length === 0);
  });

  test("a sidecar that a mesh injects does not hold the step up", async ({ onTestFinished }) => {
    const mesh = await injectSidecars(meshed);
    onTestFinished(mesh.stop);
    expect(await yard.finish(stageIn(meshed, ["echo done"]))).toMatchObject({ status: "succeeded", log: "done\n" });
    expect(mesh.injected).toContainEqual(expect.objectContaining({ "app.kubernetes.io/managed-by": "switchyard" }));
  });
});
