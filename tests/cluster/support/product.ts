import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { stringify } from "yaml";
import { httpClient, scratchFolder, startTestNats, TEST_MASTER_KEY, TEST_TOKEN } from "../../support/index.ts";
import { eventually, setting } from "./cluster.ts";

const PROGRAM = fileURLToPath(new URL(`../../../${process.env.BUNDLE ?? "dist"}/switchyard.js`, import.meta.url));

/** Script text that waits for `openGate`. */
export const GATE = "until [ -e /tmp/gate ]; do sleep 0.2; done";

export const oneStage = (steps, stage = {}) => ({ stages: [{ ...stage, steps }] });

async function serve(names, args, env) {
  const command = [PROGRAM, "serve", names, "--host", "127.0.0.1", "--port", "0", ...args];
  const child = spawn(process.execPath, command, { env, stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "exit");
  const said = [];
  const port = await new Promise((resolve, reject) => {
    const onLine = (line) => {
      said.push(line);
      if (process.env.TEST_LOG) console.log(line);
      if (line.includes('"msg":"ready"')) resolve(JSON.parse(line).port);
    };
    for (const input of [child.stdout, child.stderr]) createInterface({ input }).on("line", onLine);
    child.on("close", () => reject(new Error(`serve ${names} ended:\n${said.join("\n")}`)));
  });
  const stop = (signal = "SIGTERM") => child.kill(signal) && exited;
  return { url: `http://127.0.0.1:${port}`, pid: child.pid, stop };
}

/**
 * The built product with a bus of its own. The executor is a process apart, so that it can be killed. `files` become
 * variables that name them, and `moreFor` adds to what a started run offers.
 */
export async function startProduct({
  executor: backend,
  config = {},
  env: variables = {},
  files = {},
  moreFor = (_id) => ({}),
}) {
  const folder = scratchFolder();
  const nats = await startTestNats();
  const file = (name, content) => {
    writeFileSync(join(folder.path, name), stringify(content));
    return join(folder.path, name);
  };
  const args = ["--executor", backend, "--data-dir", folder.path, "--config", file("config.yaml", config)];
  const env = {
    PATH: process.env.PATH,
    ...variables,
    ...Object.fromEntries(Object.entries(files).map(([name, content]) => [name, file(name, content)])),
    SWITCHYARD_DEFAULT_IMAGE: setting("SWITCHYARD_DEFAULT_IMAGE"),
    SWITCHYARD_NATS_URL: nats.url,
    SWITCHYARD_TOKEN: TEST_TOKEN,
    SWITCHYARD_MASTER_KEY: TEST_MASTER_KEY,
  };
  const processes = [];
  const startServices = async (names) => processes[processes.push(await serve(names, args, env)) - 1];
  const [api, executor] = await Promise.all(["ingest,matcher,dispatcher,api", "executor"].map(startServices));
  const request = httpClient(api.url, TEST_TOKEN);

  async function call(method, path, body?, headers?) {
    const reply = await request(method, path, body, headers);
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${reply.text}`);
    return reply;
  }

  async function store(pipeline, name = `p${randomBytes(4).toString("hex")}`) {
    const text = stringify({ pipeline }, { aliasDuplicateObjects: false, lineWidth: 0 });
    await call("PUT", `/api/v1/pipelines/${name}`, text, { "content-type": "application/yaml" });
    return name;
  }

  /** Starts a pipeline, or the stored one of that name. */
  async function start(pipeline) {
    const name = typeof pipeline === "string" ? pipeline : await store(pipeline);
    return runHandle((await call("POST", `/api/v1/pipelines/${name}/runs`, {})).json.id);
  }

  async function send(pipeline, event) {
    const name = await store(pipeline);
    const [{ id }] = (await call("POST", "/hooks/events", event)).json.events;
    const decision = async () => (await call("GET", `/api/v1/events/${id}/decisions?pipeline=${name}`)).json.items[0];
    return runHandle((await eventually("a decision", decision)).runId);
  }

  function runHandle(id) {
    const path = `/api/v1/runs/${id}`;
    const view = async () => (await request("GET", path)).json;
    const log = async () => (await call("GET", `${path}/logs`)).text;
    const isOver = (run) => ["succeeded", "failed", "cancelled"].includes(run.status) && run;
    const end = () => eventually("the run's end", async () => isOver(await view()));
    return {
      id,
      path,
      view,
      ...moreFor(id),
      end,
      cancel: () => call("POST", `${path}/cancel`, {}),
      printed: (text) =>
        eventually(`"${text}" in the log`, async () => (await request("GET", `${path}/logs`)).text.includes(text)),
      waitsFor: (pattern) =>
        eventually(`a step that waits for ${pattern}`, async () =>
          (await view()).steps?.find(({ reason }) => pattern.test(reason ?? "")),
        ),
      /** The run's status and log, and the reason of the step that failed. */
      async outcome() {
        const { status, steps } = await end();
        return { status, reason: steps.find((step) => step.status === "failed")?.reason, log: await log(), steps };
      },
    };
  }

  async function stop() {
    await Promise.all(processes.map((each) => each.stop()));
    await nats.stop();
    folder.remove();
  }

  const finish = async (pipeline) => (await start(pipeline)).outcome();
  const fetchLog = (started, query = "", { url } = api) =>
    fetch(`${url}${started.path}/logs${query}`, { headers: { authorization: `Bearer ${TEST_TOKEN}` } });
  return { fetchLog, api, executor, call, store, start, send, finish, startServices, stop };
}
