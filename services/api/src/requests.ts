import { HttpProblem, parseRequest } from "@switchyard/service";
import { closestWord, decodeText, EncodingError, isName, JsonError, NAME_RULE, parseJson } from "@switchyard/values";
import type { FastifyRequest } from "fastify";
import type { z } from "zod";

export function textBody({ body }: FastifyRequest): string {
  try {
    return body instanceof Uint8Array ? decodeText(body) : "";
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    const { line, message } = error;
    throw new HttpProblem(422, message, { problems: [{ line, column: 1, message, severity: "error" }] });
  }
}

/** An empty body counts as `{}`. */
export function jsonBody<T>(request: FastifyRequest, schema: z.ZodType<T>, maxDepth?: number): T {
  try {
    return parseRequest(schema, parseJson(textBody(request).trim() || "{}", maxDepth));
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    // The parser's own message can quote the body, which may hold a secret.
    throw new HttpProblem(422, error.message.replace(/: (Unexpected token|").*/s, ""));
  }
}

/** Like `jsonBody`, but `undefined` for a body that it would refuse. */
export function validBody<T>(request: FastifyRequest, schema: z.ZodType<T>): T | undefined {
  try {
    return jsonBody(request, schema);
  } catch (error) {
    if (error instanceof HttpProblem) return undefined;
    throw error;
  }
}

/** What tells a repeated request from a new one. */
export const idempotencyKey = ({ headers }: FastifyRequest): string | undefined =>
  String(headers["idempotency-key"] ?? "") || undefined;

export function checkedName(name: string): string {
  if (isName(name)) return name;
  throw new HttpProblem(422, `a name must be ${NAME_RULE}`);
}

export function notFound(what: string, name: string, known: Iterable<string> = []): HttpProblem {
  const closest = closestWord(name, known);
  const hint = closest && closest !== name ? `; did you mean "${closest}"?` : "";
  return new HttpProblem(404, `there is no ${what} ${JSON.stringify(name)}${hint}`);
}
