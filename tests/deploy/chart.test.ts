import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseConfig } from "@switchyard/service";
import { expect, test } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { SERVICE_NAMES, SERVICES } from "../../apps/cli/src/server/services.ts";
import { launch, ROOT } from "../support/built-cli.ts";

// What needs a controller that a small test cluster lacks is checked here, by the shape of its manifest.
const CHART = join(ROOT, "charts/switchyard");

const helm = (values, name = "ci") =>
  launch("helm", ["template", name, CHART, "--namespace", "yard", "--values", "-"], {
    input: JSON.stringify({ image: { repository: "example/switchyard" }, ...values }),
  }).ended;

async function render(values = {}, name) {
  const { code, stdout, stderr } = await helm(values, name);
  expect(code, stderr).toBe(0);
  const documents = parseAllDocuments(stdout, { version: "1.1" });
  expect(documents.flatMap(({ errors }) => errors)).toEqual([]);
  const objects = documents.map((document) => document.toJS()).filter(Boolean);
  const all = (kind) => objects.filter((object) => object.kind === kind);
  const one = (kind, suffix = "") => all(kind).find(({ metadata }) => metadata.name.endsWith(suffix));
  return { objects, all, one, config: () => one("ConfigMap", "-config").data["config.yaml"] };
}

test("every service has a Deployment with probes, resources and a disruption budget, at the package's version", async () => {
  const { all, one } = await render();
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(all("Deployment")).toHaveLength(SERVICE_NAMES.length);
  for (const name of SERVICE_NAMES) {
    expect(one("Deployment", name).spec.template.spec.containers).toMatchObject([
      {
        image: `example/switchyard:${version}`,
        livenessProbe: {},
        readinessProbe: {},
        resources: { requests: {}, limits: {} },
      },
    ]);
    expect(one("PodDisruptionBudget", name).spec.selector).toEqual(one("Deployment", name).spec.selector);
    expect(one("ServiceAccount", name).automountServiceAccountToken).toBe(["executor", "operator"].includes(name));
  }
  expect(all("Secret")).toEqual([]);
});

test("the executor has the documented Role where steps run, and none where the keys are", async () => {
  const { all } = await render({ config: { kubernetes: { allow: { namespaces: ["gpu"] } } } });
  const roles = all("Role").filter(({ metadata }) => metadata.name.endsWith("executor"));
  const documented = parse(
    /```yaml\n(apiVersion: rbac[^`]*)```/.exec(readFileSync(join(ROOT, "docs/kubernetes.md"), "utf8"))[1],
  );
  expect(roles.map(({ metadata, rules }) => [metadata.namespace, rules])).toEqual([
    ["yard-steps", documented.rules],
    ["gpu", documented.rules],
  ]);
});

test("the network policy lets only the release's own pods reach NATS", async () => {
  const { one } = await render();
  const { podSelector, ingress } = one("NetworkPolicy").spec;
  expect(podSelector).toEqual(one("StatefulSet").spec.selector);
  const matchLabels = { "app.kubernetes.io/name": "switchyard", "app.kubernetes.io/instance": "ci" };
  expect(ingress.flatMap(({ from }) => from)).toEqual([{ podSelector: { matchLabels } }]);
  for (const name of SERVICE_NAMES)
    expect(one("Deployment", name).spec.template.metadata.labels).toMatchObject(matchLabels);
});

test.each([
  [false, ["/hooks"]],
  [true, ["/api", "/badges", "/console", "/hooks", "/mcp"]],
])("with exposeApi: %s, the Ingress serves %j", async (exposeApi, paths) => {
  const { one } = await render({ ingress: { enabled: true, host: "ci.example.com", tlsSecret: "tls", exposeApi } });
  expect(one("Ingress").spec.rules[0].http.paths.map(({ path }) => path)).toEqual(paths);
});

test("an external NATS and existing keys bring no server and no Job, and a config that the services accept", async () => {
  const external = { existingSecret: "bus", credentialsSecret: "creds", caSecret: "ca", replicas: 3 };
  const { all, one, config } = await render({
    nats: { external },
    keys: { existingSecret: "mine" },
    config: { retention: { runs: "90d" } },
  });
  expect([...all("StatefulSet"), ...all("Job"), ...all("NetworkPolicy")]).toEqual([]);
  const services = await Promise.all(Object.values(SERVICES).map((load) => load()));
  const { bus } = parseConfig({ file: "config.yaml", text: config(), env: {} }, services).common;
  const [{ env, volumeMounts }] = one("Deployment", "matcher").spec.template.spec.containers;
  const mounts = volumeMounts.map(({ mountPath }) => mountPath);
  expect(mounts).toEqual(expect.arrayContaining([bus.caFile, bus.credentialsFile].map((file) => join(file, ".."))));
  expect(bus.replicas).toBe(3);
  expect(new Set(env.flatMap(({ valueFrom }) => valueFrom?.secretKeyRef.name ?? []))).toEqual(new Set(["mine", "bus"]));
});

test("the documented values for another pool bring only its executors", async () => {
  const [values] = /(?<=```yml\n)defaults:[^`]*/.exec(readFileSync(join(ROOT, "docs/install.md"), "utf8"));
  const { all } = await render(parse(values));
  const workloads = ["Deployment", "StatefulSet", "Job", "CustomResourceDefinition"].flatMap(all);
  expect(workloads.map(({ metadata }) => metadata.name)).toEqual(["ci-switchyard-executor"]);
});

test.each([
  [{}, "always"],
  [{ replicas: 3 }, "2m"],
  [{ sync: false }, "2m"],
  [{ replicas: 3, sync: true }, "always"],
])("NATS with %j syncs: %s", async (nats, interval) => {
  expect((await render({ nats })).one("ConfigMap", "nats").data["nats.conf"]).toContain(`sync_interval: "${interval}"`);
});

test("on three nodes, events are refused before NATS reaches its own limit", async () => {
  const { one, config } = await render({ nats: { replicas: 3, storage: { size: "10Gi" } } });
  expect(one("ConfigMap", "nats").data["nats.conf"]).toContain("max_file_store: 9200MB");
  expect(parse(config()).bus).toEqual({ replicas: 3, maxSize: "8200MiB" });
});

test("autoscalers own the replica count, by queue where there is one and else by CPU", async () => {
  const monitoring = { prometheusUrl: "http://prometheus:9090" };
  const { one } = await render({
    defaults: { autoscaling: { kind: "keda" } },
    config: { pool: { name: "arm" } },
    monitoring,
  });
  expect(one("ScaledObject", "executor").spec.triggers[0].metadata.query).toContain(
    'namespace="yard",consumer=~"executor-arm(_overflow)?"',
  );
  expect(one("HorizontalPodAutoscaler", "ingest").spec.scaleTargetRef.name).toBe(
    one("Deployment", "ingest").metadata.name,
  );
  expect(["ingest", "executor", "operator"].map((name) => one("Deployment", name).spec.replicas)).toEqual([
    undefined,
    undefined,
    1,
  ]);
});

test("monitoring brings the scrape, the alerts and the dashboards unchanged", async () => {
  const on = { enabled: true, labels: { release: "prometheus" } };
  const { all, one } = await render({
    monitoring: { serviceMonitor: on, prometheusRule: on, dashboards: { enabled: true } },
  });
  expect(one("ServiceMonitor").metadata.labels).toMatchObject(on.labels);
  expect(one("Service", "matcher").metadata.labels).toMatchObject(one("ServiceMonitor").spec.selector.matchLabels);
  expect(one("PrometheusRule").spec).toEqual(parse(readFileSync(join(CHART, "alerts/rules.yaml"), "utf8")));
  const dashboards = all("ConfigMap").filter(({ metadata }) => metadata.labels.grafana_dashboard);
  expect(dashboards.map(({ data }) => JSON.parse(Object.values(data)[0]).uid)).toEqual(
    ["executors", "overview", "triggers"].map((name) => `switchyard-${name}`),
  );
});

test("the longest release name gives valid, distinct names", async () => {
  const { objects } = await render({}, "r".repeat(53));
  const names = objects.map(({ kind, metadata }) => `${kind} ${metadata.name}`);
  expect(new Set(names).size).toBe(names.length);
  expect(objects.filter(({ metadata }) => metadata.name.length > 63)).toEqual([]);
});

test.each([
  [{ image: { repository: "" } }, "set image.repository"],
  [{ ingres: {} }, "ingres"],
  [{ nats: { replicas: 2 } }, "/nats/replicas"],
  [{ ingress: { enabled: true } }, "needs ingress.host"],
  [{ steps: { namespace: "yard" } }, "must not be the release's"],
  [{ services: { matcher: { autoscaling: { kind: "keda" } } } }, "needs monitoring.prometheusUrl"],
])("%j is refused", async (values, message) => {
  expect(await helm(values)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});
