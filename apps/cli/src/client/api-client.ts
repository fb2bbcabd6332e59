import { setTimeout as sleep } from "node:timers/promises";
import type { Problem } from "@switchyard/pipeline";
import { isJsonObject, messageOf, parseJson, stringifyJson } from "@switchyard/values";
import { DataDir } from "../data-dir.ts";
import { codeOf, EXIT, Failure } from "../failure.ts";

const DEFAULT_PORT = 8080;
const REPLY_TIMEOUT_MS = 60_000;
// A reply wraps an event that may itself be as deep as the server allows.
const REPLY_DEPTH = 4096;
const PATIENCE_MS = 30_000;
const RETRY_MS = 250;
const UNAVAILABLE = [502, 503, 504];

export interface ClientOptions {
  url?: string;
  dataDir?: string;
  json?: boolean;
}

export interface Call {
  query?: Record<string, string | number | boolean | undefined>;
  /** Text goes as it is; anything else as JSON. */
  body?: string | object;
  headers?: Record<string, string>;
  /** The reply may take any time. */
  streams?: boolean;
}

/** The server answered with a problem. */
export class Refusal extends Failure {
  constructor(
    readonly status: number,
    detail: string,
    readonly problems: Problem[] = [],
  ) {
    super(detail, UNAVAILABLE.includes(status) ? EXIT.unreachable : EXIT.failed);
  }
}

/** A path under `/api/v1`. Each part stays one segment, whatever it holds. */
export const route = (...parts: string[]): string => `/api/v1/${parts.map(encodeURIComponent).join("/")}`;

/** Repeats a call for a while if the server is away, as it is during a restart. */
export async function patiently<T>(call: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof Failure && error.exitCode === EXIT.unreachable) || Date.now() > deadline) throw error;
      await sleep(RETRY_MS);
    }
  }
}

export class ApiClient {
  constructor(
    readonly url: string,
    private readonly token: string | undefined,
  ) {}

  /** The token that `up` kept goes only to that `up`. */
  static from({ url, dataDir }: ClientOptions): ApiClient {
    const local = new DataDir(dataDir);
    const port = Number(local.read("port")) || DEFAULT_PORT;
    const address = url || `http://127.0.0.1:${port}`;
    const parsed = URL.canParse(address) ? new URL(address) : undefined;
    if (!parsed || !/^https?:$/.test(parsed.protocol)) {
      throw new Failure(`the server's URL must start with http:// or https://, but is "${address}"`, EXIT.usage);
    }
    const isLocal = ["127.0.0.1", "localhost"].some((name) => parsed.host === `${name}:${port}`);
    const token = process.env.SWITCHYARD_TOKEN?.trim() || (isLocal ? local.read("token") : undefined);
    return new ApiClient(address.replace(/\/+$/, ""), token);
  }

  async json<T>(method: string, path: string, call: Call = {}): Promise<T> {
    const text = await (await this.open(method, path, call)).text();
    try {
      return parseJson(text || "null", REPLY_DEPTH) as T;
    } catch {
      throw new Failure(`${this.url} does not answer as Switchyard does`, EXIT.unreachable);
    }
  }

  /** Throws `Refusal` unless the status is 2xx. */
  async open(method: string, path: string, { query = {}, body, headers, streams }: Call = {}): Promise<Response> {
    const url = new URL(this.url + path);
    for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, `${value}`);
    const reply = await fetch(url, {
      method,
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body !== undefined && { "content-type": "application/json" }),
        ...headers,
      },
      body: typeof body === "object" ? stringifyJson(body) : body,
      signal: streams ? undefined : AbortSignal.timeout(REPLY_TIMEOUT_MS),
    }).catch((error) => {
      const cause = codeOf(error.cause) ?? messageOf(error.cause ?? error);
      const remedy = 'start one with "switchyard up", or set SWITCHYARD_URL';
      throw new Failure(`cannot reach a server at ${this.url} (${cause}); ${remedy}`, EXIT.unreachable);
    });
    if (reply.ok) return reply;
    throw await this.refusalOf(reply);
  }

  private async refusalOf(reply: Response): Promise<Refusal> {
    const { status } = reply;
    const problem: unknown = await reply.json().catch(() => undefined);
    if (!isJsonObject(problem) || typeof problem.detail !== "string") {
      return new Refusal(status, `${this.url} answered ${status} ${reply.statusText}`);
    }
    if (status === 401) {
      const fault = this.token ? problem.detail : `${this.url} needs a token`;
      return new Refusal(status, `${fault}; set SWITCHYARD_TOKEN, or give the --data-dir that "switchyard up" uses`);
    }
    return new Refusal(status, problem.detail, Array.isArray(problem.problems) ? problem.problems.map(Object) : []);
  }
}
