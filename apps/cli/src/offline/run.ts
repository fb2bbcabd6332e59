import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { type Bus, Keyring, newMasterKey } from "@switchyard/bus";
import { ApiClient, Refusal, route } from "../client/api-client.ts";
import { awaitDecisions, postEvent } from "../client/events.ts";
import { followRun, type OpenGate } from "../client/follow-run.ts";
import { storeDrafts } from "../client/store-drafts.ts";
import { EXIT, Failure } from "../failure.ts";
import { type FileDraft, readDrafts } from "../files/drafts.ts";
import { eventBody } from "../files/event-body.ts";
import { type FileProblem, hasError, printJson, printProblems, remark } from "../output/print.ts";
import { logFromEnvironment } from "../server/environment.ts";
import { launch } from "../server/launch.ts";
import { Lifetime } from "../server/lifetime.ts";
import { loadConfig } from "../server/load-config.ts";

// No notifier: a trial run tells nobody.
const SERVICES = ["executor", "gateway", "dispatcher", "matcher", "ingest", "api"];
const CLEAN_UP_POLLS = 100;

export interface RunOptions {
  event?: string;
  field?: string[];
  input?: Record<string, string>;
  secret?: string[];
  templates?: string[];
  approve?: boolean;
  executor: string;
  dialect?: string;
  config?: string;
  json?: boolean;
}

export async function runHere(file: string, options: RunOptions): Promise<void> {
  if (options.field && options.event === undefined) throw new Failure("--field goes with --event", EXIT.usage);
  const { pipeline, templates } = await readPipeline(file, options);
  const body = options.event === undefined ? undefined : await eventBody(options.event, options.field);
  const secrets = (options.secret ?? []).map(secretOf);
  await Lifetime.of(async (lifetime) => {
    const server = await startServer(lifetime, options);
    if (!server) throw new Failure("interrupted");
    const { client, bus } = server;
    refuseErrors((await storeDrafts(client, [...templates, pipeline])).problems);
    for (const [name, value] of secrets) await client.open("PUT", route("secrets", name), { body: { value } });

    const id = await start(client, pipeline.name, body, options);
    // Cancelled, not abandoned, so that no process or Job stays behind.
    void lifetime.over.then(() => client.open("POST", route("runs", id, "cancel"))).catch(() => {});
    const onGate = (gate: OpenGate): Promise<void> => answer(client, id, gate, options);
    const run = await followRun(client, id, { json: options.json, onGate });
    if (options.json) printJson(run);
    await awaitCleanUp(bus);
  });
}

async function readPipeline(
  file: string,
  options: RunOptions,
): Promise<{ pipeline: FileDraft; templates: FileDraft[] }> {
  const [own, beside] = [await readDrafts([file], options.dialect), await readDrafts(options.templates ?? [])];
  refuseErrors([...own.problems, ...beside.problems]);
  const pipelines = own.drafts.filter(({ kind }) => kind === "pipeline");
  const [pipeline] = pipelines;
  if (!pipeline || pipelines.length > 1)
    throw new Failure(`${file} must hold one pipeline, but has ${pipelines.length}`);
  const others = beside.drafts.filter((draft) => draft.file !== file);
  return { pipeline, templates: [...own.drafts, ...others].filter(({ kind }) => kind === "template") };
}

function refuseErrors(problems: FileProblem[]): void {
  printProblems(problems);
  if (hasError(problems)) throw new Failure("nothing was run");
}

function secretOf(text: string): [string, string] {
  const [name = "", ...rest] = text.split("=");
  const value = rest.length > 0 ? rest.join("=") : process.env[name];
  if (value === undefined) throw new Failure(`--secret ${name}: no value, and no variable of that name`, EXIT.usage);
  return [name, value];
}

async function startServer(
  lifetime: Lifetime,
  options: RunOptions,
): Promise<{ client: ApiClient; bus: Bus } | undefined> {
  const config = await loadConfig(options.config, SERVICES);
  config.common.bus = { ...config.common.bus, sync: false, replicas: 1, credentialsFile: undefined, caFile: undefined };
  const dataDir = await mkdtemp(join(tmpdir(), "switchyard-run-"));
  lifetime.defer(() => rm(dataDir, { recursive: true, force: true, maxRetries: 3 }));
  const adminToken = randomUUID();
  const server = await launch(lifetime, {
    config,
    dataDir,
    adminToken,
    natsUrl: undefined,
    keyring: new Keyring(newMasterKey()),
    executor: options.executor,
    alone: true,
    host: "127.0.0.1",
    port: 0,
    log: logFromEnvironment("warn", "text"),
  });
  return server && { client: new ApiClient(`http://127.0.0.1:${server.port}`, adminToken), bus: server.bus };
}

async function start(
  client: ApiClient,
  pipeline: string,
  body: string | undefined,
  options: RunOptions,
): Promise<string> {
  if (body === undefined) {
    const call = { body: { inputs: options.input ?? {} } };
    return (await client.json<{ id: string }>("POST", route("pipelines", pipeline, "runs"), call)).id;
  }
  const reasons: string[] = [];
  for (const event of await postEvent(client, body)) {
    const [decision] = await awaitDecisions(client, event.id, pipeline);
    if (decision?.outcome === "started" && decision.runId) return decision.runId;
    reasons.push(decision?.reason ?? event.type);
  }
  throw new Failure(`the event does not start ${pipeline}: ${reasons.join("; ")}`);
}

async function answer(client: ApiClient, id: string, gate: OpenGate, { approve }: RunOptions): Promise<void> {
  const isApproved = (approve && gate.kind === "approval") || (await isConfirmed());
  const call = { body: { step: gate.key } };
  await client.open("POST", route("runs", id, isApproved ? "approve" : "reject"), call).catch((error) => {
    if (!(error instanceof Refusal && error.status === 409)) throw error; // It timed out meanwhile.
  });
}

async function isConfirmed(): Promise<boolean> {
  if (!process.stdin.isTTY) {
    remark("There is no terminal to ask at, so it is rejected; --approve approves.");
    return false;
  }
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new AbortController();
  terminal.once("close", () => closed.abort());
  const reply = await terminal.question("Approve? [y/N] ", { signal: closed.signal }).catch(() => "");
  terminal.close();
  return /^y(es)?$/i.test(reply.trim());
}

async function awaitCleanUp(bus: Bus): Promise<void> {
  for (let polls = 0; polls < CLEAN_UP_POLLS; polls++) {
    const releases = (await bus.steps.pools.list()).map(({ name }) => bus.steps.queuesOf(name).releases.depth());
    if ((await Promise.all([bus.runInputs.depth(), ...releases])).every((depth) => depth === 0)) return;
    await sleep(100);
  }
}
