import { setTimeout as sleep } from "node:timers/promises";
import { deriveId, messageOf } from "@switchyard/values";
import type { z } from "zod";
import type { RequestHeaders } from "../forge.ts";
import { ForgeError } from "./forge-error.ts";
import { throttledUntil } from "./retry-time.ts";

const TRIES = 3;
const FIRST_BACKOFF_MS = 250;
const LONGEST_WAIT_MS = 10_000;
const REQUEST_TIMEOUT_MS = 10_000;
const LARGEST_REPLY_BYTES = 32 * 1024 * 1024;
const MOST_REDIRECTS = 3;
const MOST_PAGES = 100;

/** Until when each account is throttled. Forges ban callers that keep knocking. */
const throttles = new Map<string, number>();

export interface ClientOptions {
  apiUrl: string;
  /** Whose rate limit the calls count against. */
  account: string;
  authorize(): Promise<RequestHeaders>;
  /** Ends every call and wait. */
  signal: AbortSignal;
  /** A list with more pages is given up. */
  mostPages?: number | undefined;
}

interface Reply {
  bytes: Buffer;
  headers: Headers;
  url: URL;
}

export interface Listing<Page, Item> {
  schema: z.ZodType<Page>;
  items(page: Page): Item[];
  /** The next page's address, when the body holds it and not the `Link` header. */
  next?(page: Page, pagesRead: number): string | null | undefined;
}

/** JSON calls to one forge. It follows links and redirects only on that forge's own origin. */
export class ApiClient {
  private credentials: Promise<RequestHeaders> | undefined;

  constructor(private readonly options: ClientOptions) {}

  withHeaders(headers: RequestHeaders): ApiClient {
    return new ApiClient({ ...this.options, authorize: async () => headers });
  }

  async get<T>(path: string, schema: z.ZodType<T>): Promise<T> {
    return checked(await this.call("GET", this.urlOf(path)), schema);
  }

  async bytes(path: string): Promise<Uint8Array> {
    return (await this.call("GET", this.urlOf(path))).bytes;
  }

  async delete(path: string): Promise<void> {
    await this.call("DELETE", this.urlOf(path));
  }

  async send<T>(
    method: "POST" | "PUT" | "PATCH",
    path: string,
    body: object,
    schema?: z.ZodType<T>,
  ): Promise<T | undefined> {
    const reply = await this.call(method, this.urlOf(path), JSON.stringify(body));
    return schema && checked(reply, schema);
  }

  /** The items of every page, or `undefined` when there are too many pages. */
  async list<Page, Item>(path: string, listing: Listing<Page, Item>): Promise<Item[] | undefined> {
    const pages: Item[][] = [];
    for (let url = this.urlOf(path); pages.length < (this.options.mostPages ?? MOST_PAGES); ) {
      const reply = await this.call("GET", url);
      const page = checked(reply, listing.schema);
      pages.push(listing.items(page));
      const next =
        listing.next?.(page, pages.length) ?? /<([^>]*)>;\s*rel="next"/.exec(reply.headers.get("link") ?? "")?.[1];
      if (!next) return pages.flat();
      // Behind a proxy a forge often names itself wrongly, and only the query tells pages apart.
      url = new URL(new URL(next, url).search, reply.url);
    }
    return undefined;
  }

  private urlOf(path: string): URL {
    return new URL(this.options.apiUrl + path);
  }

  private async call(method: string, url: URL, body?: string): Promise<Reply> {
    const { apiUrl, account, signal } = this.options;
    const throttleKey = deriveId(apiUrl, account);
    let retryAt = 0;
    for (let tries = 1; ; tries += 1) {
      retryAt = Math.max(retryAt, throttles.get(throttleKey) ?? 0);
      const wait = retryAt - Date.now();
      if (wait > LONGEST_WAIT_MS) {
        throw new ForgeError(`${url.host} is rate limited until ${new Date(retryAt).toISOString()}`, { retryAt });
      }
      if (wait > 0) await sleep(wait, undefined, { signal }).catch(() => {});
      this.credentials ??= this.options.authorize();
      const credentials = await this.credentials;
      try {
        return await this.once(method, url, credentials, body, throttleKey);
      } catch (error) {
        if (!(error instanceof ForgeError) || error.details.retryAt === undefined) throw error;
        // A write that failed on the way may have happened, so only one that was turned away is repeated here.
        const isSafe = method === "GET" || (throttles.get(throttleKey) ?? 0) === error.details.retryAt;
        if (!isSafe || tries === TRIES || signal.aborted) throw error;
        retryAt = Date.now() + FIRST_BACKOFF_MS * 2 ** (tries - 1);
      }
    }
  }

  private async once(
    method: string,
    first: URL,
    credentials: RequestHeaders,
    body: string | undefined,
    throttleKey: string,
  ): Promise<Reply> {
    const what = `${method} ${first.host}${first.pathname}`;
    const headers = {
      accept: "application/json",
      "user-agent": "switchyard",
      ...(body && { "content-type": "application/json" }),
      ...credentials,
    };
    for (let url = first, redirects = 0; ; redirects += 1) {
      const { reply, bytes } = await fetchBody(url, { method, headers, body }, this.options.signal, what);
      const { status } = reply;
      if (reply.ok) return { bytes, headers: reply.headers, url };
      const location = status < 400 && reply.headers.get("location");
      const target = location && URL.canParse(location, url.href) ? new URL(location, url) : undefined;
      const keepsMethod = method === "GET" || status >= 307;
      if (target?.origin === url.origin && keepsMethod && redirects < MOST_REDIRECTS) {
        url = target;
        continue;
      }
      const until = throttledUntil(status, (name) => reply.headers.get(name));
      if (until !== undefined) throttles.set(throttleKey, until);
      const retryAt = until ?? (status >= 500 || status === 408 || status === 409 ? Date.now() : undefined);
      throw new ForgeError(`${what} gave ${status}: ${excerptOf(bytes)}`, { status, retryAt });
    }
  }
}

const excerptOf = (bytes: Buffer): string => bytes.toString().replace(/\s+/g, " ").slice(0, 200);

async function fetchBody(
  url: URL,
  init: RequestInit,
  stopping: AbortSignal,
  what: string,
): Promise<{ reply: Response; bytes: Buffer }> {
  // On Node 20 a timeout signal that only `AbortSignal.any` holds can be collected before it fires.
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(new Error("no answer in time")), REQUEST_TIMEOUT_MS);
  try {
    const reply = await fetch(url, {
      ...init,
      redirect: "manual",
      signal: AbortSignal.any([stopping, patience.signal]),
    });
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of reply.body ?? []) {
      size += chunk.length;
      if (size > LARGEST_REPLY_BYTES) throw new ForgeError(`${what} gave a reply larger than 32 MiB`);
      chunks.push(chunk);
    }
    return { reply, bytes: Buffer.concat(chunks) };
  } catch (error) {
    if (error instanceof ForgeError) throw error;
    // A refused header is quoted in the message, and it may be the token.
    if (error instanceof TypeError && !error.cause) throw new ForgeError(`${what} cannot be sent; check the connector`);
    const cause = error instanceof Error && error.cause ? error.cause : error;
    throw new ForgeError(`${what} failed: ${messageOf(cause)}`, { retryAt: Date.now() });
  } finally {
    clearTimeout(timer);
  }
}

function jsonOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function checked<T>({ bytes, url }: Reply, schema: z.ZodType<T>): T {
  const result = schema.safeParse(jsonOrNothing(bytes.toString()));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new ForgeError(
    `${url.host}${url.pathname} gave an unexpected reply: ${issue?.path.join(".")} ${issue?.message}`,
  );
}
