import { isJsonObject, type Json, type JsonObject, parseJson, stringifyJson } from "@switchyard/values";
import { VIA_HEADER } from "../access.ts";

/** One request to the REST API, with the MCP caller's own token. `path` starts at the server's root. */
export type ApiCall = (request: {
  method: "GET" | "PUT" | "POST" | "DELETE";
  path: string;
  headers: Record<string, string>;
  body?: string | undefined;
}) => Promise<{ status: number; text: string }>;

export type Query = Record<string, string | number | boolean | undefined>;

export interface Write {
  method: "PUT" | "POST" | "DELETE";
  path: string;
  /** Text goes as it is; anything else as JSON. */
  body?: string | object | undefined;
}

/** A tool cannot do what it was asked. The message is for the model. */
export class ToolError extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

/** A path under `/api/v1`. Each part stays one segment, whatever it holds. */
export function apiPath(parts: string[], query: Query = {}): string {
  if (parts.some((part) => /^\.{0,2}$/.test(part))) throw new ToolError("an id cannot be empty, or only dots");
  const pairs = Object.entries(query).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, `${value}`]],
  );
  return `/api/v1/${parts.map(encodeURIComponent).join("/")}${pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : ""}`;
}

/** The tools reach Switchyard only through its REST API, so roles, checks and the audit log apply to them unchanged. */
export class ApiPort {
  constructor(private readonly call: ApiCall) {}

  text(path: string): Promise<string> {
    return this.request("GET", path);
  }

  async get(path: string): Promise<JsonObject> {
    return objectIn(await this.request("GET", path));
  }

  async page(path: string): Promise<{ items: JsonObject[]; next: string | undefined; decided: Json | undefined }> {
    const { items, next, decided } = await this.get(path);
    return { items: Array.isArray(items) ? items.filter(isJsonObject) : [], next: next?.toString(), decided };
  }

  async write({ method, path, body }: Write): Promise<JsonObject> {
    return objectIn(await this.request(method, path, typeof body === "object" ? stringifyJson(body) : body));
  }

  private async request(method: Write["method"] | "GET", path: string, body?: string): Promise<string> {
    const headers = { [VIA_HEADER]: "mcp", ...(body !== undefined && { "content-type": "application/json" }) };
    const { status, text } = await this.call({ method, path, headers, body });
    if (status < 300) return text;
    const { detail = `the server answered ${status}`, problems } = text.startsWith("{") ? objectIn(text) : {};
    const places = Array.isArray(problems)
      ? problems.filter(isJsonObject).filter(({ line }) => line !== undefined)
      : [];
    const lines = places.map(({ line, column, message }) => `${line}:${column}: ${message}`);
    throw new ToolError([detail, ...lines].join("\n"), status);
  }
}

function objectIn(text: string): JsonObject {
  const value = parseJson(text || "{}", Number.POSITIVE_INFINITY);
  return isJsonObject(value) ? value : {};
}
