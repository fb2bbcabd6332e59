import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { httpClient, scratchFolder } from "../support/index.ts";
import { eventually, run, setting } from "./support/cluster.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const read = (path) => parse(readFileSync(join(ROOT, path), "utf8"), { merge: true });
const project = `switchyard-test-${randomBytes(4).toString("hex")}`;
const folder = scratchFolder();

/** Takes the trace viewer's place, and prints the services that it hears from. */
const COLLECTOR = `http.createServer(async (call, reply) => {
  for await (const bytes of call) console.log(call.url, String(bytes).match(/service.name.{0,60}/g));
  reply.end("{}");
}).listen(4318)`;
const override = {
  services: {
    prometheus: { image: setting("COMPOSE_PROMETHEUS_IMAGE") },
    jaeger: { image: setting("COMPOSE_BASE_IMAGE"), command: ["node", "-e", COLLECTOR], stop_grace_period: "0s" },
  },
};
writeFileSync(join(folder.path, "override.yml"), stringify(override));

const env = {
  ...process.env,
  BASE: setting("COMPOSE_BASE_IMAGE"),
  STEP_BASE: setting("COMPOSE_BASE_IMAGE"),
  BUNDLE: process.env.BUNDLE ?? "dist",
  DOCKER_SOCKET: setting("DOCKER_HOST").replace("unix://", ""),
  SWITCHYARD_IMAGE: `${project}:server`,
  SWITCHYARD_STEP_IMAGE: `${project}:step`,
  SWITCHYARD_STEPS_NETWORK: `${project}-steps`,
  ...Object.fromEntries(["SWITCHYARD", "PROMETHEUS", "JAEGER"].map((name) => [`${name}_LISTEN`, "127.0.0.1:"])),
};
const files = ["-f", "docker-compose.yml", "-f", join(folder.path, "override.yml")];
const compose = async (...args) =>
  (await run("docker-compose", ["-p", project, ...files, ...args], { cwd: ROOT, env })).stdout.trim();
const urlOf = async (service, port) => `http://${await compose("port", service, `${port}`)}`;
const { services } = read("docker-compose.yml");

async function up() {
  await compose("up", "--detach", ...Object.keys(services).filter((name) => name !== "grafana"));
  const [url, token] = await Promise.all([urlOf("api", 8080), compose("exec", "-T", "api", "cat", "/keys/token")]);
  const request = httpClient(url, token);
  await eventually("the API", async () => (await request("GET", "/readyz").catch(() => ({}))).status === 200);
  return { url, token, request };
}

let api;
beforeAll(async () => {
  await compose("build");
  api = await up();
}, 300_000);
afterAll(async () => {
  await compose("down", "--volumes", "--timeout", "1");
  await run("docker", ["image", "rm", env.SWITCHYARD_IMAGE, env.SWITCHYARD_STEP_IMAGE]);
  folder.remove();
});

async function logOf(name, script) {
  const pipeline = stringify({ pipeline: { stages: [{ steps: [{ run: { script } }] }] } });
  if (script) await api.request("PUT", `/api/v1/pipelines/${name}`, pipeline, { "content-type": "application/yaml" });
  const { id } = (await api.request("POST", `/api/v1/pipelines/${name}/runs`, {})).json;
  await eventually("the run", async () =>
    /succeeded|failed/.test((await api.request("GET", `/api/v1/runs/${id}`)).json.status),
  );
  return (await api.request("GET", `/api/v1/runs/${id}/logs`)).text;
}

test("the scenarios pass", async () => {
  const checkEnv = { ...process.env, SWITCHYARD_URL: api.url, SWITCHYARD_TOKEN: api.token };
  const { stdout } = await run("sh", ["-c", setting("COMPOSE_CHECK")], { env: checkEnv }).catch((failure) => failure);
  expect(stdout).toMatch(/^[1-9]\d* passed, 0 failed$/m);
});

test("a step reaches the API and the gateway, and neither the bus nor the engine", async () => {
  const format = "{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}";
  const bus = (
    await run("docker", ["inspect", "--format", format, await compose("ps", "--quiet", "nats")])
  ).stdout.trim();
  const reach = (address) => `timeout 2 bash -c ': 3<>/dev/tcp/${address}' 2>/dev/null && echo reached || echo blocked`;
  const script = [
    ...["api/8080", "gateway/8080", "nats/4222", `${bus}/4222`].map(reach),
    "ls /var/run/docker.sock 2>/dev/null || echo none",
  ];
  expect(await logOf("reach", script.join("\n"))).toBe("reached\nreached\nblocked\nblocked\nnone\n");
});

test("Prometheus scrapes every service and loads the alerts, and traces reach the viewer's port", async () => {
  const url = await urlOf("prometheus", 9090);
  const ask = async (path) => (await (await fetch(`${url}/api/v1/${path}`)).json()).data;
  const served = Object.values(services).flatMap(({ command }) =>
    command?.[0] === "serve" ? command[1].split(",") : [],
  );
  const scraped = async () =>
    (await ask('query?query=switchyard_service_info{namespace="compose"}')).result.map(
      ({ metric }) => metric.component,
    );
  await eventually("every service", async () => (await scraped()).length >= served.length);
  expect((await scraped()).sort()).toEqual(served.sort());
  expect((await ask("rules")).groups.length).toBeGreaterThan(0);
  await eventually("the executor's spans", async () => /\/v1\/traces.*executor/s.test(await compose("logs", "jaeger")));
});

test("Grafana is given the dashboards and both data sources", () => {
  const { volumes, environment } = services.grafana;
  const onHost = (path) => {
    const [source, target] = volumes.map((each) => each.split(":")).find(([, inside]) => path.startsWith(inside));
    return source + path.slice(target.length);
  };
  const { providers } = read(onHost("/etc/grafana/provisioning/dashboards/switchyard.yaml"));
  expect(environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH).toContain(providers[0].options.path);
  expect(existsSync(join(ROOT, onHost(environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH)))).toBe(true);
  const { datasources } = read(onHost("/etc/grafana/provisioning/datasources/switchyard.yaml"));
  for (const { hostname, port } of datasources.map(({ url }) => new URL(url))) {
    expect(services[hostname].ports[0]).toMatch(new RegExp(`:${port}$`));
  }
});

test("the token, secrets and pipelines outlast a down and an up", async () => {
  await api.request("PUT", "/api/v1/secrets/kept", { value: "twelve-chars" });
  const script = 'value="<+secrets.kept>"; echo ${#value}';
  expect(await logOf("kept", script)).toBe("12\n");
  const { token } = api;
  await compose("down");
  api = await up();
  expect(api.token).toBe(token);
  expect(await logOf("kept", undefined)).toBe("12\n");
});
