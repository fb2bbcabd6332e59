import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type JetStreamManager, jetstreamManager } from "@nats-io/jetstream";
import { connect, type NatsConnection } from "@nats-io/transport-node";
import { type Bus, hasEnded, Keyring, newMasterKey, openBus } from "@switchyard/bus";
import { type EmbeddedBus, startEmbeddedBus } from "@switchyard/embedded-bus";
import { createLog } from "@switchyard/service";
import type { JsonObject } from "@switchyard/values";
import { inParallel, insist, type Options } from "../figures.ts";
import { triggersOf } from "../workload.ts";
import { busySeconds, cpuSeconds, Program, residentMegabytes } from "./program.ts";
import { SOURCE, WEBHOOK_SECRET } from "./sender.ts";

export const TOKEN = "benchmark";
const MASTER_KEY = newMasterKey();
const POLL_MS = 10;
const PATIENCE_MS = 120_000;
const WRITES_AT_ONCE = 64;

interface Setup {
  /** Whether NATS syncs each write. Otherwise it has JetStream's default interval. */
  syncsAlways?: boolean;
  /** More of the services' config file. */
  config?: JsonObject;
  env?: Record<string, string>;
}

/** A new NATS server on loopback, with the programs that a benchmark starts against it. */
export class Rig {
  private readonly programs = new Set<Program>();

  private constructor(
    private readonly options: Options,
    private readonly folder: string,
    private readonly env: NodeJS.ProcessEnv,
    private readonly nats: EmbeddedBus,
    readonly bus: Bus,
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
  ) {}

  static async use<T>(options: Options, setup: Setup, work: (rig: Rig) => Promise<T>): Promise<T> {
    const folder = await mkdtemp(join(tmpdir(), "switchyard-bench-"));
    const nats = await startEmbeddedBus({ dataDir: join(folder, "bus"), sync: setup.syncsAlways === true });
    const sources = { [SOURCE]: { type: "github", secret: WEBHOOK_SECRET } };
    await writeFile(join(folder, "config.yaml"), JSON.stringify({ sources, ...setup.config }));
    const { host: servers, username: user, password: pass } = new URL(nats.url);
    const raw = await connect({ servers, user, pass });
    const bus = await openBus({ url: nats.url, keyring: new Keyring(MASTER_KEY), log: createLog("silent", "text") });
    const env = {
      ...process.env,
      ...setup.env,
      SWITCHYARD_NATS_URL: nats.url,
      SWITCHYARD_TOKEN: TOKEN,
      SWITCHYARD_MASTER_KEY: MASTER_KEY,
    };
    const rig = new Rig(options, folder, env, nats, bus, raw, await jetstreamManager(raw));
    try {
      return await work(rig);
    } finally {
      await rig.stop(...rig.programs);
      await Promise.all([bus.close(), raw.close()]);
      await nats.stop();
      await rm(folder, { recursive: true, force: true });
    }
  }

  /** `switchyard serve`, as it is built. */
  serve(service: string, ...flags: string[]): Promise<Program> {
    const place = ["--host", "127.0.0.1", "--port", "0", "--data-dir", join(this.folder, "data")];
    return this.start(service, "switchyard", [
      "serve",
      service,
      ...place,
      "--config",
      join(this.folder, "config.yaml"),
      ...flags,
    ]);
  }

  /** One of this package's own programs. */
  async start(name: string, file: string, args: string[] = []): Promise<Program> {
    const { programs, profile } = this.options;
    const profiling = profile ? ["--cpu-prof", `--cpu-prof-dir=${profile}`, `--cpu-prof-name=${name}.cpuprofile`] : [];
    const program = await Program.start(name, [...profiling, join(programs, `${file}.js`), ...args], this.env);
    this.programs.add(program);
    return program;
  }

  async stop(...programs: Program[]): Promise<void> {
    for (const program of programs) this.programs.delete(program);
    await Promise.all(programs.map((program) => program.stop()));
  }

  async store(name: string, pipeline: JsonObject & { on: JsonObject }): Promise<void> {
    const yaml = JSON.stringify({ pipeline: { clone: false, stages: [{ steps: ["true"] }], ...pipeline } });
    await this.bus.pipelines.put(name, { yaml, on: JSON.stringify(pipeline.on) });
  }

  storeMix(count: number): Promise<void> {
    return inParallel(count, WRITES_AT_ONCE, (index) => this.store(`pipeline-${index}`, { on: triggersOf(index) }));
  }

  /** Cancels every run that is under way, and waits for their ends. */
  async cancelRuns(): Promise<void> {
    const open = new Set<string>();
    const follower = this.bus.runs.follow(({ id, status }) => void (hasEnded(status) ? open.delete(id) : open.add(id)));
    await follower.catchUp();
    await Promise.all([...open].map((runId) => this.bus.runInputs.send({ v: 1, kind: "cancel", runId, by: TOKEN })));
    await until("the runs to end", () => open.size === 0);
    await follower.stop();
  }

  /** How many messages a stream has ever taken. */
  async written(stream: string): Promise<number> {
    return (await this.manager.streams.info(stream)).state.last_seq;
  }

  natsMegabytes(): number {
    return residentMegabytes(this.nats.pid());
  }

  /** What Switchyard's streams hold, one copy of each. */
  async storedBytes(): Promise<number> {
    return (await this.bus.upkeep.survey()).streams.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** Gives the result of `work`, and each process's microseconds of processor time for one of its `count` items. */
  async costOf<T>(programs: Program[], count: number, work: () => Promise<T>): Promise<[T, Record<string, number>]> {
    const processes = [...programs, { name: "nats", pid: this.nats.pid() }, { name: "sender", pid: process.pid }];
    const read = (): Map<string, number> => {
      const own = processes.map(({ name, pid }): [string, number] => [name, cpuSeconds(pid)]);
      return new Map([...own, ["all else", busySeconds() - own.reduce((sum, [, seconds]) => sum + seconds, 0)]]);
    };
    const before = read();
    const result = await work();
    const cost = Object.fromEntries(
      [...read()].map(([name, seconds]) => [name, Math.round((1e6 * (seconds - (before.get(name) ?? 0))) / count)]),
    );
    return [result, cost];
  }
}

export async function until(what: string, probe: () => Promise<boolean> | boolean, pollMs = POLL_MS): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; !(await probe()); await sleep(pollMs))
    insist(Date.now() < deadline, what);
}
