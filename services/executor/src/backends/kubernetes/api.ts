import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { text } from "node:stream/consumers";
import { type ConnectionOptions, createSecureContext } from "node:tls";
import type { KubeConfig } from "@kubernetes/client-node";
import { TransientError } from "@switchyard/bus";
import { messageOf } from "@switchyard/values";
import { z } from "zod";
import { StepFailure } from "../backend.ts";

const CALL_TIMEOUT_MS = 20_000;
const CREDENTIALS_KEPT_MS = 30_000;
const CALLS_AT_ONCE = 64;
/** An API server that has just started answers 403 until it has loaded its roles. */
export const WARM_UP_MS = 15_000;

export type Kind = "jobs" | "pods" | "secrets" | "events" | "persistentvolumeclaims";
export type Query = Record<string, string>;

const statusSchema = z.object({ message: z.string(), reason: z.string().optional() });

/** The API server has refused, and would again. */
export class ApiRefusal extends StepFailure {
  constructor(
    readonly status: number,
    readonly detail: string,
  ) {
    super(`Kubernetes refused: ${detail}`, status === 403 ? "authorization" : undefined);
  }
}

export const pathOf = (namespace: string, kind: Kind, name?: string): string =>
  `/${kind === "jobs" ? "apis/batch/v1" : "api/v1"}/namespaces/${namespace}/${kind}${name ? `/${name}` : ""}`;

export const unreachable = (cause: unknown): TransientError =>
  new TransientError(`the Kubernetes API is unavailable: ${messageOf(cause)}`, { cause });

interface CallOptions {
  query?: Query;
  body?: unknown;
  headers?: Record<string, string>;
}

/**
 * The few calls that we make. The client library reads the kubeconfig and authenticates; its generated calls are not
 * used, as each opens a new TLS connection and none can time out.
 */
export class KubernetesApi {
  private readonly transport: typeof http | typeof https;
  private readonly server: string;
  private readonly callAgent: http.Agent;
  private readonly streamAgent: http.Agent;
  private credentials: { options: https.RequestOptions; until: number } | undefined;

  private lastUnreachableAt = 0;

  constructor(private readonly config: KubeConfig) {
    this.server = config.getCurrentCluster()?.server.replace(/\/$/, "") ?? "";
    this.transport = this.server.startsWith("http:") ? http : https;
    this.callAgent = new this.transport.Agent({ keepAlive: true, maxSockets: CALLS_AT_ONCE });
    this.streamAgent = new this.transport.Agent({ keepAlive: true, maxFreeSockets: CALLS_AT_ONCE });
  }

  /** Throws `TransientError` for an outage, and `ApiRefusal` otherwise. */
  async call<T>(method: string, path: string, schema: z.ZodType<T>, options: CallOptions = {}): Promise<T> {
    const reply = await this.send(method, path, options, { agent: this.callAgent, timeout: CALL_TIMEOUT_MS });
    const body = await text(reply).catch((error) => Promise.reject(unreachable(error)));
    return schema.parse(JSON.parse(body));
  }

  /** `undefined` when there is no such object. */
  find<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
    return this.call("GET", path, schema).catch(unless(404));
  }

  async list<T>(path: string, schema: z.ZodType<T>, query: Query, headers?: Query): Promise<T[]> {
    return (
      (await this.call("GET", path, z.object({ items: z.array(schema).nullish() }), { query, headers })).items ?? []
    );
  }

  /** What the object owns goes with it. */
  async delete(path: string): Promise<void> {
    await this.call("DELETE", path, z.unknown(), { query: { propagationPolicy: "Background" } }).catch(unless(404));
  }

  /** A reply that may go on for as long as `signal` lets it. */
  stream(path: string, query: Query, signal: AbortSignal): Promise<IncomingMessage> {
    return this.send("GET", path, { query }, { agent: this.streamAgent, signal });
  }

  urlOf(path: string, query: Query | [string, string][] = {}): string {
    return `${this.server}${path}?${new URLSearchParams(query)}`;
  }

  /** Read again now and then: tokens and certificates are rotated. */
  async connectionOptions(): Promise<https.RequestOptions> {
    if (!this.credentials || this.credentials.until < Date.now()) {
      const options: https.RequestOptions & Pick<ConnectionOptions, "secureContext"> = {};
      await this.config.applyToHTTPSOptions(options);
      if (!this.config.getCurrentCluster()?.proxyUrl) delete options.agent;
      // Otherwise each new connection parses the certificates and the key again.
      options.secureContext = createSecureContext(options);
      this.credentials = { options, until: Date.now() + CREDENTIALS_KEPT_MS };
    }
    return this.credentials.options;
  }

  async errorOf(reply: IncomingMessage): Promise<Error> {
    const status = reply.statusCode ?? 0;
    const body = await text(reply).catch(() => "");
    const { message, reason } = statusSchema.safeParse(parseOrUndefined(body)).data ?? { message: `status ${status}` };
    if (status === 401) this.credentials = undefined;
    const isWarmingUp = status === 403 && Date.now() - this.lastUnreachableAt < WARM_UP_MS;
    const isTransient = isWarmingUp || status >= 500 || status === 401 || status === 429 || reason === "Conflict";
    return isTransient ? unreachable(message) : new ApiRefusal(status, message);
  }

  close(): void {
    this.callAgent.destroy();
    this.streamAgent.destroy();
  }

  private async send(
    method: string,
    path: string,
    options: CallOptions,
    own: https.RequestOptions,
  ): Promise<IncomingMessage> {
    const connection = await this.connectionOptions().catch((error) => Promise.reject(unreachable(error)));
    const headers = { "content-type": "application/json", ...connection.headers, ...options.headers };
    for (;;) {
      const request = this.transport.request(this.urlOf(path, options.query), {
        ...own,
        ...connection,
        method,
        headers,
      });
      request.on("timeout", () => request.destroy(new Error("no answer")));
      // After the reply has begun, its own stream reports a failure.
      request.on("error", () => {}).end(options.body === undefined ? undefined : JSON.stringify(options.body));
      let reply: IncomingMessage;
      try {
        [reply] = await once(request, "response");
      } catch (error) {
        // An idle connection that the server had closed. Every call of ours is safe to repeat.
        if (request.reusedSocket && (error as NodeJS.ErrnoException).code === "ECONNRESET") continue;
        if (!own.signal?.aborted) this.lastUnreachableAt = Date.now();
        throw unreachable(error);
      }
      if ((reply.statusCode ?? 0) < 300) return reply;
      throw await this.errorOf(reply);
    }
  }
}

/** For `catch`: gives `undefined` for a refusal with one of these statuses. */
export const unless =
  (...statuses: number[]) =>
  (error: unknown): undefined => {
    if (!(error instanceof ApiRefusal && statuses.includes(error.status))) throw error;
  };

function parseOrUndefined(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}
