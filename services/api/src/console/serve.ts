import { extname } from "node:path";
import { gunzipSync } from "node:zlib";
import { HttpProblem, type Settings } from "@switchyard/service";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { addSignIn } from "./sign-in.ts";

const POLICY = [
  "default-src 'none'",
  ...["script", "style", "img", "font", "connect"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join("; ");

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

async function sendFile(path: string, { headers }: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  // Loaded on first use, so that a server whose console nobody opens never holds it.
  const { files } = await import("./files.ts");
  const packed = files[path];
  if (!packed) throw new HttpProblem(404, `this build has no console file ${path}`);
  const bytes = Buffer.from(packed, "base64");
  const takesGzip = /\bgzip\b(?!;\s*q=0(?:\.0*)?\s*(?:,|$))/.test(String(headers["accept-encoding"]));
  reply.headers({
    "content-type": TYPES[extname(path)],
    "content-security-policy": POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cross-origin-opener-policy": "same-origin",
    // An asset's name holds a hash of its content.
    "cache-control": path.startsWith("assets/") ? "public, max-age=31536000, immutable" : "no-cache",
    vary: "accept-encoding",
    ...(takesGzip && { "content-encoding": "gzip" }),
  });
  return reply.send(takesGzip ? bytes : gunzipSync(bytes));
}

/** Serves the console under `/console`. Call it before the API's routes are added, as it redirects one of them. */
export function serveConsole(http: FastifyInstance, settings: Settings): void {
  http.get("/", (_request, reply) => reply.redirect("/console/"));
  for (const path of ["/console", "/console/*"])
    http.get(path, (request, reply) => sendFile("index.html", request, reply));
  http.get<{ Params: { name: string } }>("/console/assets/:name", (request, reply) =>
    sendFile(`assets/${request.params.name}`, request, reply),
  );
  addSignIn(http, settings);

  // Notifications and commit statuses link to a run's record. A person who follows one wants its page.
  http.addHook("onRequest", ({ method, routeOptions, headers, params }, reply, done) => {
    const isVisit = method === "GET" && !headers.authorization && headers.accept?.includes("text/html");
    if (!isVisit || routeOptions.url !== "/api/v1/runs/:id") return done();
    reply.redirect(`/console/runs/${encodeURIComponent(Object(params).id)}`);
  });
}
