import { type Json, JsonError, parseJson } from "@switchyard/values";
import type { z } from "zod";

import { compiled } from "./compiled.ts";

export interface EventProblem {
  field: string;
  message: string;
}

const MOST_PROBLEMS = 20;

/** A body that cannot become events. Sending it again will not help. */
export class EventError extends Error {
  readonly problems: EventProblem[];

  constructor(problems: EventProblem[]) {
    const shown = problems.slice(0, MOST_PROBLEMS);
    super(shown.map(({ field, message }) => `${field}: ${message}`).join("; "));
    this.problems = shown;
  }

  static at(field: string, message: string): EventError {
    return new EventError([{ field, message }]);
  }
}

export function parseBody(text: string, maxDepth?: number, parse = parseJson): Json {
  try {
    return parse(text, maxDepth);
  } catch (error) {
    throw error instanceof JsonError ? EventError.at("body", error.message) : error;
  }
}

/** The part of a body that `schema` describes. Throws `EventError`. */
export function readShape<T>(schema: z.ZodType<T>, body: unknown): T {
  const result = compiled(schema).safeParse(body);
  if (result.success) return result.data;
  throw new EventError(result.error.issues.map(({ path, message }) => ({ field: path.join(".") || "body", message })));
}

/** Runs `read` on one part of a body, so that its problems say which part. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof EventError)) throw error;
    throw new EventError(error.problems.map(({ field, message }) => ({ field: `${place}.${field}`, message })));
  }
}
