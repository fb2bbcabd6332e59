import { newMasterKey } from "@switchyard/bus";
import { expect, onTestFinished, test } from "vitest";
import { SERVICE_NAMES } from "../../apps/cli/src/server/services.ts";
import { eventually } from "../cluster/support/cluster.ts";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, TEST_MASTER_KEY, TEST_TOKEN } from "../support/index.ts";
import { newRelease, RELEASE, randomText } from "./support/release.ts";

const PIPELINE = "pipeline: { stages: [{ steps: [echo kept] }] }";
const cli = useBuiltCli();

test("three NATS nodes, with keys of one's own, take a laptop's backup and outlive the loss of a node", async () => {
  const local = await cli.up([], { env: { SWITCHYARD_TOKEN: TEST_TOKEN, SWITCHYARD_MASTER_KEY: TEST_MASTER_KEY } });
  await httpClient(local.url, TEST_TOKEN)("PUT", "/api/v1/pipelines/moved", PIPELINE);
  await local.stop();
  expect((await cli.run(["backup", "local.backup"])).code).toBe(0);

  const services = Object.fromEntries(SERVICE_NAMES.map((name) => [name, { enabled: name === "api", replicas: 0 }]));
  const release = await newRelease({ services, nats: { replicas: 3 }, keys: { existingSecret: "mine" } });
  onTestFinished(release.remove);
  // NATS would read this password as a number.
  const stringData = { token: randomText(), "master-key": newMasterKey(), "nats-password": "12e4" };
  await release.inside(["create", "-f", "-"], {
    apiVersion: "v1",
    kind: "Secret",
    metadata: { name: "mine" },
    stringData,
  });
  await release.withValues("install", ["--wait", "--timeout", "5m"]);

  const address = await release.inside(["get", "pod", `${RELEASE}-nats-0`, "-o", "jsonpath={.status.podIP}"]);
  const restore = (url) =>
    cli.run(["restore", "local.backup", "--config", cli.write("three.yaml", "bus: { replicas: 3 }")], {
      env: { SWITCHYARD_NATS_URL: url },
    });
  expect((await restore(`nats://${address}:4222`)).stderr).toMatch(/authorization/i);
  const restored = await restore(`nats://switchyard:12e4@${address}:4222`);
  expect(restored.code, restored.stderr).toBe(0);

  await release.inside(["scale", "deployment", `${RELEASE}-api`, "--replicas=1"]);
  const api = await release.clientOf("api");
  await eventually("three current copies", async () =>
    (await api.request("GET", "/metrics")).text.includes("switchyard_streams_degraded 0"),
  );
  await release.inside(["scale", "statefulset", `${RELEASE}-nats`, "--replicas=2"]);
  await release.inside(["wait", "--for=delete", `pod/${RELEASE}-nats-2`, "--timeout=2m"]);
  await eventually(
    "a write",
    async () => (await api.request("PUT", "/api/v1/pipelines/new", PIPELINE).catch(() => {}))?.status < 300,
  );
  await eventually(
    "the restored pipeline",
    async () => (await api.request("GET", "/api/v1/pipelines/moved")).json.yaml === PIPELINE,
  );
  await eventually("the loss to show", async () =>
    /switchyard_streams_degraded [1-9]/.test((await api.request("GET", "/metrics")).text),
  );
});
