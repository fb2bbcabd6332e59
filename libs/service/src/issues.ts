import { hintFor } from "@switchyard/values";
import { z } from "zod";

export interface Issue {
  path: PropertyKey[];
  /** Never holds the value, which may be a secret. */
  message: string;
  /** The fault is in the last key of the path, not in its value. */
  inKey?: boolean;
  /** The type that was wanted, when another was given. */
  expected?: string;
}

const TYPE_WORDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a map of keys",
  record: "a map of keys",
};

/** Parses `value`, and words each fault for a person: a slip in a key or a choice gets a suggestion. */
export function check<T>(schema: z.ZodType<T>, value: unknown): { data: T; issues?: undefined } | { issues: Issue[] } {
  const result = schema.safeParse(value, { error: wordIssue });
  if (result.success) return { data: result.data };
  return { issues: result.error.issues.flatMap(flatten) };
}

export const describeIssue = ({ path, message, inKey }: Issue): string =>
  [(inKey ? path.slice(0, -1) : path).map(String).join("."), message].filter(Boolean).join(": ");

function flatten(issue: z.core.$ZodIssue): Issue[] {
  const { path, message } = issue;
  if (issue.code === "invalid_key") return [{ path, message: issue.issues[0]?.message ?? message }];
  if (issue.code === "invalid_type") return [{ path, message, expected: issue.expected }];
  if (issue.code !== "unrecognized_keys") return [{ path, message }];
  const messages = message.split("\n");
  return issue.keys.map((key, at) => ({ path: [...path, key], message: messages[at] ?? message, inKey: true }));
}

function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "unrecognized_keys") {
    const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
    return issue.keys.map((key) => `unknown key ${JSON.stringify(key)}${hintFor(key, known)}`).join("\n");
  }
  if (issue.code === "invalid_type") {
    return issue.input === undefined ? "is required" : `must be ${TYPE_WORDS[issue.expected] ?? issue.expected}`;
  }
  if (issue.code === "invalid_value") return wrongChoice(issue.input, issue.values);
  if (issue.code === "invalid_union" && typeof issue.discriminator === "string" && Array.isArray(issue.options)) {
    return wrongChoice(Object(issue.input)[issue.discriminator], issue.options);
  }
  return undefined;
}

function wrongChoice(given: unknown, choices: readonly unknown[]): string {
  return `${given === undefined ? "is required" : "is not a known choice"}${hintFor(String(given), choices.map(String))}`;
}
