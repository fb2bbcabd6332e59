import { storedToken } from "./token.ts";

export class ApiError extends Error {
  /** `status` is 0 when no reply came. */
  constructor(
    readonly status: number,
    detail: string,
  ) {
    super(detail);
  }
}

export interface Call {
  method?: string;
  /** Text goes as YAML, anything else as JSON. */
  body?: unknown;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

export type Query = Record<string, string | number | undefined>;

/** A path whose every inserted value stays one segment. */
export const path = (parts: TemplateStringsArray, ...values: (string | number)[]): string =>
  String.raw(parts, ...values.map(encodeURIComponent));

export function withQuery(base: string, query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return given.length > 0 ? `${base}?${new URLSearchParams(given)}` : base;
}

/** Throws `ApiError` unless the reply is a success. */
export async function fetchOwn(url: string, { method, body, headers, signal }: Call): Promise<Response> {
  const isText = typeof body === "string";
  const type = body !== undefined && { "content-type": isText ? "application/yaml" : "application/json" };
  const sent = { method, signal, headers: { ...type, ...headers }, body: isText ? body : JSON.stringify(body) };
  const reply = await fetch(url, sent).catch((error) => {
    throw signal?.aborted ? error : new ApiError(0, "the server cannot be reached");
  });
  if (reply.ok) return reply;
  const problem = await reply.json().catch(() => undefined);
  throw new ApiError(reply.status, problem?.detail ?? `the server answered ${reply.status}`);
}

export const send = (route: string, call: Call = {}): Promise<Response> =>
  fetchOwn(`/api/v1${route}`, { ...call, headers: { authorization: `Bearer ${storedToken()}`, ...call.headers } });

const HAS_USERS_NUMBERS = /^\/(events|pipelines\/)/;

export async function request<T>(route: string, call?: Call): Promise<T> {
  const text = await (await send(route, call)).text();
  return text ? JSON.parse(text, HAS_USERS_NUMBERS.test(route) ? keepWrittenNumbers : undefined) : (undefined as T);
}

export const post = <T>(route: string, body: unknown = {}): Promise<T> => request(route, { method: "POST", body });
export const put = <T>(route: string, body: unknown = {}): Promise<T> => request(route, { method: "PUT", body });
export const remove = (route: string): Promise<void> => request(route, { method: "DELETE" });

/** A 19-digit id or `1.20` in an event or an input is shown as it was written, in the browsers that can. */
function keepWrittenNumbers(_key: string, value: unknown, context?: { source?: string }): unknown {
  const { rawJSON } = JSON as { rawJSON?(text: string): unknown };
  return typeof value === "number" && rawJSON && context?.source && context.source !== String(value)
    ? rawJSON(context.source)
    : value;
}

/** The records of a reply that has one a line, as they arrive. */
export async function* jsonLines<T>({ body }: Response): AsyncGenerator<T> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) if (line) yield JSON.parse(line);
  }
}
