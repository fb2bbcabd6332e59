import { hintFor, messageOf } from "@switchyard/values";
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import { type CommonConfig, commonSchema } from "./config-schema.ts";
import { check, describeIssue, type Issue } from "./issues.ts";
import type { Service } from "./service.ts";

const VARIABLE = /\$(\$?)\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;

/** Every problem of a config file, one a line, as `file:line:column: message`. */
export class ConfigError extends Error {}

export interface ConfigSource {
  /** The file's name, for messages. */
  file: string;
  text: string;
  env: NodeJS.ProcessEnv;
}

export interface Config {
  common: CommonConfig;
  /** The services to run, each with the keys that it reads. */
  services: { service: Service; config: Record<string, unknown> }[];
}

type Path = PropertyKey[];

/**
 * Reads the common keys and those of `running`. The keys of `others` may be in the file too, and are left unread, so
 * that a process needs only its own services' environment variables.
 */
export function parseConfig({ file, text, env }: ConfigSource, running: Service[], others: Service[] = []): Config {
  const lineCounter = new LineCounter();
  // The parser does not end a line at a lone CR, so a first comment would swallow the whole file.
  const document = parseDocument(text.replace(/\r(?!\n)/g, "\n"), {
    lineCounter,
    merge: true,
    prettyErrors: false,
    logLevel: "error",
  });
  function fail(problems: { offset: number; message: string }[]): never {
    const lines = problems
      .sort((one, other) => one.offset - other.offset)
      .map(({ offset, message }) => `${file}:${Object.values(lineCounter.linePos(offset)).join(":")}: ${message}`);
    throw new ConfigError([...new Set(lines)].join("\n"));
  }
  const faults = [...document.errors, ...document.warnings].map(({ pos, code, message }) => ({
    offset: pos[0],
    message: code === "MULTIPLE_DOCS" ? "a config file must be one YAML document" : message,
  }));
  if (faults.length > 0) fail(faults);
  const written = entriesOf(document, (message) => fail([{ offset: 0, message }]));

  const keysOf = (services: Service[]): string[] => services.flatMap(({ configShape }) => Object.keys(configShape));
  const read = [...Object.keys(commonSchema.shape), ...keysOf(running)];
  const known = new Set([...read, ...keysOf(others)]);
  const issues: Issue[] = [];
  const values: Record<string, unknown> = {};
  for (const [key, value] of written) {
    const unknownKey = { path: [key], message: `unknown key "${key}"${hintFor(key, known)}`, inKey: true };
    if (!known.has(key)) issues.push(unknownKey);
    else if (read.includes(key) && value !== null) values[key] = substitute(value, [key], env, issues);
  }

  const unset = new Set(issues.map(({ path }) => path.join("\n")));
  function parse<T>(schema: z.ZodType<T>): T {
    for (const issue of check(schema, values).issues ?? []) retype(values, issue, document);
    const result = check(schema, values);
    if (!result.issues) return result.data;
    issues.push(...result.issues.filter(({ path }) => !unset.has(path.join("\n"))));
    return z.NEVER;
  }
  const common = parse(commonSchema);
  const services = running.map((service) => ({ service, config: parse(z.object(service.configShape)) }));
  if (issues.length === 0) return { common, services };
  return fail(issues.map((issue) => ({ offset: offsetOf(document, issue), message: describeIssue(issue) })));
}

function entriesOf(document: Document, refuse: (message: string) => never): [string, unknown][] {
  let content: unknown;
  try {
    content = JSON.parse(JSON.stringify(document.toJS()));
  } catch (error) {
    refuse(error instanceof TypeError ? "an alias refers to itself" : messageOf(error));
  }
  if (content !== null && !isMap(document.contents)) refuse("must be a map of keys");
  return Object.entries(content ?? {});
}

// After parsing, so that no character in a variable can change the file's structure.
function substitute(value: unknown, path: Path, env: NodeJS.ProcessEnv, issues: Issue[]): unknown {
  if (Array.isArray(value)) return value.map((item, at) => substitute(item, [...path, at], env, issues));
  if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value);
    return Object.fromEntries(entries.map(([key, item]) => [key, substitute(item, [...path, key], env, issues)]));
  }
  if (typeof value !== "string") return value;
  return value.replace(VARIABLE, (whole, escaped: string, name: string, fallback: string | undefined) => {
    if (escaped) return whole.slice(1);
    const found = fallback === undefined ? env[name] : env[name] || fallback;
    if (found === undefined) issues.push({ path, message: `the environment variable ${name} is not set` });
    return found ?? "";
  });
}

/** A variable is always text, and YAML reads an unquoted `0123` as a number: give each the type that its key wants. */
function retype(values: object, { path, expected }: Issue, document: Document): void {
  const parent = Object(path.slice(0, -1).reduce((at, key) => Object(at)[key], values));
  const key = path.at(-1) ?? "";
  const value: unknown = parent[key];
  const node = document.getIn(path, true);
  const word = typeof value === "string" ? value.trim().toLowerCase() : "";
  if (expected === "string" && value !== null && isScalar(node) && typeof value !== "string") parent[key] = node.source;
  else if (expected === "number" && /^-?\d+(\.\d+)?$/.test(word)) parent[key] = Number(word);
  else if (expected === "boolean" && (word === "true" || word === "false")) parent[key] = word === "true";
}

/** Where the issue's key or value is written, or else the nearest key around it. */
function offsetOf(document: Document, { path, inKey }: Issue): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find(({ key }) => String(key) === String(step)) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const marker = pair?.key ?? node;
    if (!isNode(marker)) return offset;
    offset = marker.range?.[0] ?? offset;
  }
  return !inKey && isScalar(node) ? (node.range?.[0] ?? offset) : offset;
}
