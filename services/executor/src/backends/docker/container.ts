import { posix } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Parser } from "tar";
import { z } from "zod";
import { CommandFailed, type Printed } from "../containers/shell.ts";
import { type Engine, unless, unreachable } from "./engine.ts";
import { converse, stampedLines } from "./frames.ts";

/** Room in an archive for the headers and padding of one file. */
const ARCHIVE_OVERHEAD = 8192;
const EXIT_CODE_POLL_MS = 20;

export const networksSchema = z.object({
  Networks: z.record(z.string(), z.object({ IPAddress: z.string().optional() })).nullish(),
});

const detailsSchema = z.object({
  State: z.object({ Status: z.string(), ExitCode: z.int(), OOMKilled: z.boolean(), Error: z.string() }),
  HostConfig: z.object({ Memory: z.number() }),
  NetworkSettings: networksSchema,
});
export type Details = z.infer<typeof detailsSchema>;

/** Empty on the host's network, and for a container that does not run. */
export const addressIn = ({ Networks }: z.infer<typeof networksSchema>): string =>
  Object.values(Networks ?? {}).find(({ IPAddress }) => IPAddress)?.IPAddress ?? "";

/** The engine's calls for one container, which may not exist. */
export class Container {
  private readonly path: string;

  constructor(
    private readonly engine: Engine,
    readonly name: string,
  ) {
    this.path = `/containers/${name}`;
  }

  async inspect(): Promise<Details | undefined> {
    const found = await this.engine.call("GET", `${this.path}/json`).catch(unless(404));
    return found === undefined ? undefined : detailsSchema.parse(found);
  }

  async create(body: object, platform: string | undefined): Promise<void> {
    await this.engine
      .call("POST", "/containers/create", { query: { name: this.name, platform }, body })
      .catch(unless(409));
  }

  /** Unpacks an archive at the root, mounted volumes included. */
  async put(archive: Buffer): Promise<void> {
    await this.engine.call("PUT", `${this.path}/archive`, { query: { path: "/" }, body: archive });
  }

  /** Starts one that has ended again, so look first. */
  async start(): Promise<void> {
    await this.engine.call("POST", `${this.path}/start`);
  }

  async untilEnded(signal: AbortSignal): Promise<void> {
    await this.engine.call("POST", `${this.path}/wait`, { signal }).catch(unless(404));
  }

  async stop(graceSeconds: number): Promise<void> {
    await this.engine.call("POST", `${this.path}/stop`, { query: { t: String(graceSeconds) } }).catch(unless(404));
  }

  /** With the volumes that its image declares. A conflict means that it is being removed already. */
  async remove(): Promise<void> {
    await this.engine.call("DELETE", this.path, { query: { force: "true", v: "true" } }).catch(unless(404, 409));
  }

  async log(
    range: { follow: boolean; sinceTime?: string; hasStdout: boolean },
    signal: AbortSignal,
  ): Promise<AsyncIterable<Buffer>> {
    const since = range.sinceTime && String(Date.parse(range.sinceTime) / 1000);
    const query = {
      stdout: String(range.hasStdout),
      stderr: "true",
      timestamps: "true",
      follow: String(range.follow),
      since,
    };
    return stampedLines(await this.engine.stream("GET", `${this.path}/logs`, { query, signal }));
  }

  /** The start of a file, also after the container has ended. Empty unless it is a plain file. */
  async readStart(file: string, length: number): Promise<Buffer> {
    const reply = await this.engine.stream("GET", `${this.path}/archive`, { query: { path: file } }).catch(unless(404));
    const parts: Buffer[] = [];
    const parser = new Parser({
      filter: (path) => path === posix.basename(file),
      onReadEntry: (entry) => entry.on("data", (bytes) => parts.push(bytes)),
    });
    let size = 0;
    try {
      for await (const chunk of reply ?? []) {
        parser.write(chunk);
        size += chunk.length;
        if (size > length + ARCHIVE_OVERHEAD) break;
      }
    } catch (error) {
      throw unreachable(error);
    }
    return Buffer.concat(parts).subarray(0, length);
  }

  /** Runs a command in it. Throws `CommandFailed` unless that ends with 0. */
  async *exec(command: string[], signals: AbortSignal[], input?: AsyncIterable<Uint8Array>): AsyncGenerator<Printed> {
    const body = { Cmd: command, AttachStdin: input !== undefined, AttachStdout: true, AttachStderr: true };
    const { Id } = z.object({ Id: z.string() }).parse(await this.engine.call("POST", `${this.path}/exec`, { body }));
    const socket = await this.engine.upgrade(`/exec/${Id}/start`, { body: { Detach: false, Tty: false } });
    yield* converse(socket, signals, input);
    const code = await this.exitCodeOf(Id, signals);
    if (code !== 0) throw new CommandFailed(`a command ended with ${code}`);
  }

  /** Speaks to its own process. */
  async *attach(signals: AbortSignal[], input: AsyncIterable<Uint8Array>): AsyncGenerator<Printed> {
    const query = { stream: "true", stdin: "true", stdout: "true" };
    yield* converse(await this.engine.upgrade(`${this.path}/attach`, { query }), signals, input);
  }

  /** The engine records it a moment after the output has ended. */
  private async exitCodeOf(execId: string, signals: AbortSignal[]): Promise<number | null> {
    const schema = z.object({ Running: z.boolean(), ExitCode: z.int().nullable() });
    for (; ; await sleep(EXIT_CODE_POLL_MS)) {
      for (const signal of signals) signal.throwIfAborted();
      const { Running, ExitCode } = schema.parse(await this.engine.call("GET", `/exec/${execId}/json`));
      if (!Running) return ExitCode;
    }
  }
}
