import { afterAll, describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { IMAGES } from "./support/cluster.ts";
import { install } from "./support/installation.ts";
import { GATE } from "./support/product.ts";

const allow = {
  podOptions: ["tolerations", "labels"],
  secrets: ["ci-*"],
  serviceAccounts: ["builder"],
  privilegedPlugins: [IMAGES.busybox],
};
const yard = await install({ kubernetes: { allow } });
afterAll(() => yard.stop());

async function start(dialect, document) {
  await yard.call("PUT", `/api/v1/pipelines/${dialect}?dialect=${dialect}`, stringify(document), {
    "content-type": "application/yaml",
  });
  return yard.start(dialect);
}

describe.concurrent("dialects on Kubernetes", () => {
  test("Woodpecker's backend_options reach the pod", async () => {
    await yard.namespace.create(
      { apiVersion: "v1", kind: "ServiceAccount", metadata: { name: "builder" } },
      {
        apiVersion: "v1",
        kind: "Secret",
        metadata: { name: "ci-aws" },
        stringData: { region: "north", profile: "ours" },
      },
    );
    const kubernetes = {
      resources: { requests: { cpu: "5m" }, limits: { memory: "200Mi" } },
      serviceAccountName: "builder",
      labels: { team: "web" },
      tolerations: [{ key: "pool", operator: "Equal", value: "ci", effect: "NoSchedule" }],
      securityContext: { runAsUser: 1000, allowPrivilegeEscalation: false },
      secrets: [
        { name: "ci-aws", key: "region" },
        { name: "ci-aws", key: "profile", target: { file: "/aws/profile" } },
      ],
    };
    const commands = ['echo "$(id -u) $REGION $(cat /aws/profile) $PWD $CI_WORKSPACE"', GATE];
    const steps = { build: { image: IMAGES.busybox, commands, backend_options: { kubernetes } } };
    const started = await start("woodpecker", { workspace: { base: "/go", path: "src/app" }, steps });
    expect(await started.pod()).toMatchObject({
      metadata: { labels: kubernetes.labels },
      spec: {
        serviceAccountName: "builder",
        tolerations: expect.arrayContaining(kubernetes.tolerations),
        containers: [{ resources: kubernetes.resources, securityContext: kubernetes.securityContext }],
      },
    });
    await started.openGate();
    expect(await started.outcome()).toMatchObject({
      status: "succeeded",
      log: "1000 north ours /go/src/app /go/src/app\n",
    });
  });

  test("a listed plugin of a Drone pipeline for arm64 is privileged, and goes to an arm64 node", async () => {
    const steps = [{ name: "publish", image: IMAGES.busybox, settings: { repo: "acme/app" } }];
    const started = await start("drone", { kind: "pipeline", platform: { os: "linux", arch: "arm64" }, steps });
    const { spec } = await started.pod((pod) => pod.spec.nodeName);
    expect([spec.nodeSelector["kubernetes.io/arch"], spec.containers[0].securityContext.privileged]).toEqual([
      "arm64",
      true,
    ]);
    await started.cancel();
  });

  test("two steps each reach their own service under one name, as FeatherCI needs", async () => {
    const step = (word) => ({
      services: {
        db: {
          image: IMAGES.busybox,
          entrypoint: ["sh", "-c", `echo ${word} > /tmp/index.html; exec httpd -f -p 8080 -h /tmp`],
          ports: [8080],
        },
      },
      run: {
        container: IMAGES.busybox,
        script: `test "$(wget -qO- db:8080)" = ${word}; test "$(grep -cw db /etc/hosts)" = 1`,
      },
    });
    expect(await yard.finish({ stages: [{ steps: [{ parallel: ["one", "two"].map(step) }] }] })).toMatchObject({
      status: "succeeded",
    });
  });
});
