import { once } from "node:events";
import { readFileSync } from "node:fs";
import http, { type ClientRequest, type IncomingMessage } from "node:http";
import https from "node:https";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Duplex } from "node:stream";
import { text } from "node:stream/consumers";
import { TransientError } from "@switchyard/bus";
import { messageOf } from "@switchyard/values";
import { z } from "zod";
import { StepFailure } from "../backend.ts";

const CALL_TIMEOUT_MS = 120_000;
const DEFAULT_HOST = "unix:///var/run/docker.sock";

/** The engine has answered with an error. It gives status 500 for many that are final, such as a failed pull. */
export class EngineRefusal extends StepFailure {
  constructor(
    readonly status: number,
    readonly detail: string,
  ) {
    super(`Docker refused: ${detail}`);
  }
}

export const unreachable = (cause: unknown): TransientError =>
  new TransientError(`the Docker engine is unavailable: ${messageOf(cause)}`, { cause });

/** For `catch`: gives `undefined` for a refusal with one of these statuses. */
export const unless =
  (...statuses: number[]) =>
  (error: unknown): undefined => {
    if (!(error instanceof EngineRefusal && statuses.includes(error.status))) throw error;
  };

interface CallOptions {
  query?: Record<string, string | undefined>;
  /** Bytes are a tar archive; anything else goes as JSON. */
  body?: unknown;
  headers?: Record<string, string>;
  /** Takes the place of the time limit. */
  signal?: AbortSignal;
}

/** The Engine API, found as the `docker` command finds it: by `DOCKER_HOST`, `DOCKER_TLS_VERIFY` and `DOCKER_CERT_PATH`. */
export class Engine {
  readonly address: string;
  private readonly connection: https.RequestOptions;

  constructor(env: NodeJS.ProcessEnv) {
    this.address = env.DOCKER_HOST || DEFAULT_HOST;
    this.connection = connectionOf(this.address, env);
  }

  /** Throws `TransientError` when the engine is away, and `EngineRefusal` for its errors. */
  async call(method: string, path: string, options: CallOptions = {}): Promise<unknown> {
    const reply = await this.stream(method, path, options);
    const body = await text(reply).catch((error) => Promise.reject(unreachable(error)));
    return body && reply.headers["content-type"]?.includes("json") ? JSON.parse(body) : undefined;
  }

  async stream(method: string, path: string, options: CallOptions = {}): Promise<IncomingMessage> {
    const [reply] = await once(this.send(method, path, options), "response").catch((error) => {
      throw unreachable(error);
    });
    if (reply.statusCode < 400) return reply;
    throw await refusalOf(reply);
  }

  /** Takes over the connection, for a command's input and output. */
  upgrade(path: string, options: CallOptions): Promise<Duplex> {
    const request = this.send("POST", path, { ...options, headers: { connection: "Upgrade", upgrade: "tcp" } });
    return new Promise((resolve, reject) => {
      request.on("error", (error) => reject(unreachable(error)));
      request.on("response", (reply) => void refusalOf(reply).then(reject));
      request.on("upgrade", (_reply, socket, head) => {
        if (head.length > 0) socket.unshift(head);
        resolve(socket.setTimeout(0));
      });
    });
  }

  private send(method: string, path: string, { query = {}, body, headers, signal }: CallOptions): ClientRequest {
    const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
    const isArchive = body instanceof Uint8Array;
    const request = (this.connection.ca ? https : http).request({
      ...this.connection,
      agent: false,
      method,
      path: `${path}?${new URLSearchParams(given)}`,
      headers: { "content-type": isArchive ? "application/x-tar" : "application/json", ...headers },
      ...(signal ? { signal } : { timeout: CALL_TIMEOUT_MS }),
    });
    request.on("timeout", () => request.destroy(new Error("no answer"))).on("error", () => {});
    return request.end(isArchive || body === undefined ? body : JSON.stringify(body));
  }
}

async function refusalOf(reply: IncomingMessage): Promise<EngineRefusal> {
  const body = await text(reply).catch(() => "");
  const isJson = reply.headers["content-type"]?.includes("json") && body !== "";
  const detail = isJson ? z.object({ message: z.string() }).parse(JSON.parse(body)).message : body.trim();
  return new EngineRefusal(reply.statusCode ?? 0, detail || `status ${reply.statusCode}`);
}

function connectionOf(address: string, env: NodeJS.ProcessEnv): https.RequestOptions {
  if (address.startsWith("unix://")) return { socketPath: address.slice("unix://".length) };
  if (!address.startsWith("tcp://") || !URL.canParse(address)) {
    throw new Error(`DOCKER_HOST must be unix://PATH or tcp://HOST:PORT, not "${address}"`);
  }
  const { hostname, port } = new URL(address);
  const host = hostname.replace(/^\[|\]$/g, "");
  if (!env.DOCKER_TLS_VERIFY) return { host, port: port || 2375 };
  const read = (name: string): Buffer => readFileSync(join(env.DOCKER_CERT_PATH ?? join(homedir(), ".docker"), name));
  return { host, port: port || 2376, ca: read("ca.pem"), cert: read("cert.pem"), key: read("key.pem") };
}
