import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export class Reply {
  constructor(
    readonly status: number,
    readonly body: unknown = {},
    readonly headers: Record<string, string> = {},
  ) {}
}

/**
 * An HTTP server on loopback for one test. `routes` maps "METHOD /path" to a body, a `Reply`, or a function of the
 * request that gives either. Replies pushed on `faults` are given first, one to each request.
 */
export async function startMock(routes = {}) {
  const requests = [];
  const faults: (Reply | "drop")[] = [];
  const server = createServer(async (incoming, outgoing) => {
    const url = new URL(incoming.url, `http://${incoming.headers.host}`);
    const body = await text(incoming);
    const json = /json/.test(incoming.headers["content-type"] ?? "") ? JSON.parse(body) : undefined;
    const route = `${incoming.method} ${url.pathname}`;
    const request = { route, url, query: Object.fromEntries(url.searchParams), headers: incoming.headers, body, json };
    requests.push(request);
    const handler = faults.shift() ?? routes[route] ?? new Reply(404, { message: "Not Found" });
    if (handler === "drop") return incoming.socket.destroy();
    const answer = typeof handler === "function" ? await handler(request) : handler;
    const reply = answer instanceof Reply ? answer : new Reply(200, answer);
    outgoing.writeHead(reply.status, { "content-type": "application/json", ...reply.headers });
    outgoing.end(reply.body instanceof Uint8Array ? reply.body : JSON.stringify(reply.body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, routes, requests, faults };
}

/** A list in pages joined by `Link` headers, whose size the `sizeKey` of the query sets up to `largest`. */
export const linkedPages =
  (items, sizeKey, largest) =>
  ({ url, query }) => {
    const [page, size] = [Number(query.page ?? 1), Math.min(largest, Number(query[sizeKey] ?? 20))];
    const next = new URL(url);
    next.searchParams.set("page", String(page + 1));
    const headers = page * size < items.length ? { link: `<${url}>; rel="first", <${next}>; rel="next"` } : {};
    return new Reply(200, items.slice((page - 1) * size, page * size), headers);
  };
