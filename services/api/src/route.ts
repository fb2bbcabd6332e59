import { parseRequest } from "@switchyard/service";
import type { FastifyContextConfig, FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import { jsonBody, textBody } from "./requests.ts";

type Endpoint = `${"GET" | "PUT" | "POST" | "DELETE"} /${string}`;
type ParamNames<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParamNames<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;

/** What a route takes and gives. It checks the request, types the handler, and becomes the OpenAPI document. */
export interface RouteSpec<Query = unknown, Body = unknown, Reply = unknown> {
  summary: string;
  query?: z.ZodType<Query>;
  /** A JSON body's schema, or `"yaml"` for a body that the handler gets as text. */
  body?: z.ZodType<Body> | "yaml";
  /** The request headers that it heeds, with what each means. */
  headers?: Record<string, string>;
  /** Of a JSON reply. */
  reply?: z.ZodType<Reply>;
  /** Other media types that it can answer with. */
  media?: string[];
  /** The statuses of success, the usual one first. 200 unless given. */
  statuses?: [number, ...number[]];
  bodyLimit?: number;
  jsonDepth?: number;
  audited?: FastifyContextConfig["audited"];
}

interface Call<Path, Query, Body> {
  params: Record<ParamNames<Path>, string>;
  query: Query;
  body: Body;
  request: FastifyRequest;
  reply: FastifyReply;
}

export function route<Path extends Endpoint, Query = undefined, Body = string, Reply = void>(
  http: FastifyInstance,
  endpoint: Path,
  spec: RouteSpec<Query, Body, Reply>,
  handle: (call: Call<Path, Query, Body>) => Promise<NoInfer<Reply> | FastifyReply>,
): void {
  const [method = "", url = ""] = endpoint.split(" ");
  const { audited, bodyLimit, statuses: [status] = [200] } = spec;
  http.route({
    method,
    url,
    ...(bodyLimit && { bodyLimit }),
    config: { spec, ...(audited && { audited }) },
    handler(request, reply) {
      const query = spec.query && parseRequest(spec.query, request.query);
      const body = spec.body === "yaml" ? textBody(request) : spec.body && jsonBody(request, spec.body, spec.jsonDepth);
      reply.code(status);
      return handle({ params: request.params, query, body, request, reply } as Call<Path, Query, Body>);
    },
  });
}

declare module "fastify" {
  interface FastifyContextConfig {
    spec?: RouteSpec;
  }
}
