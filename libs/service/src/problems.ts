import { STATUS_CODES } from "node:http";
import { KeyringError, RevisionConflict, TransientError } from "@switchyard/bus";
import { formatSize } from "@switchyard/values";
import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import { check, describeIssue } from "./issues.ts";

const LONGEST_DISCARD_MS = 10_000;

const ISSUES_NAMED = 20;

/** Throw it from a route or hook, and the reply is an RFC 9457 problem with these `members` added. */
export class HttpProblem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly members: object = {},
  ) {
    super(detail);
  }
}

/** Parses a request's body or query, or throws a 422 that names each bad field. */
export function parseRequest<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = check(schema, value);
  if (!result.issues) return result.data;
  const issues = result.issues.slice(0, ISSUES_NAMED);
  const problems = issues.map(({ path, message }) => ({ field: path.map(String).join("."), message }));
  throw new HttpProblem(422, issues.map(describeIssue).join("; "), { problems });
}

export function replyWithProblem(error: FastifyError | Error, request: FastifyRequest, reply: FastifyReply): void {
  const { status, message, members } = problemOf(error, request);
  if (status === 500) request.log.error({ err: error, route: request.routeOptions.url }, "a request failed");
  if (status === 503) reply.header("retry-after", "1");
  if (status === 413 || (status === 503 && !request.raw.complete)) discardRest(request, reply);
  const body = { type: "about:blank", title: STATUS_CODES[status], status, detail: message, ...members };
  reply.code(status).type("application/problem+json").send(body);
}

/** Closing at once would reset the connection of a sender that is still writing, and it would never see the reply. */
function discardRest({ raw }: FastifyRequest, reply: FastifyReply): void {
  reply.removeHeader("connection");
  setTimeout(() => raw.complete || raw.socket.destroy(), LONGEST_DISCARD_MS).unref();
}

export function problemOf(error: Partial<FastifyError> & Error, request: FastifyRequest): HttpProblem {
  if (error instanceof HttpProblem) return error;
  const { code, statusCode = 500, message } = error;
  if (error instanceof TransientError) return new HttpProblem(503, message);
  if (error instanceof RevisionConflict) return new HttpProblem(412, message);
  if (error instanceof KeyringError) return new HttpProblem(500, message);
  if (code === "FST_ERR_CTP_BODY_TOO_LARGE") {
    return new HttpProblem(413, `the body is larger than the limit of ${formatSize(request.routeOptions.bodyLimit)}`);
  }
  if (statusCode < 500) return new HttpProblem(statusCode, message);
  return new HttpProblem(500, "the server failed; its log has the cause");
}
