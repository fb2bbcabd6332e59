import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import type { Restrictions } from "@switchyard/bus";
import type { Command } from "commander";
import { Failure } from "../failure.ts";
import { readText } from "../files/read-text.ts";
import { repeated } from "../options.ts";

export interface RestrictionOptions {
  onlyPipeline?: string[];
  onlyEvent?: string[];
  onlyImage?: string[];
  onlyNamespace?: string[];
  onlyRepo?: string[];
}

export interface CredentialView {
  name: string;
  savedAt: string;
  only: Restrictions;
}

export const withRestrictions = (command: Command): Command =>
  command
    .option("--only-pipeline <pattern>", "give it only to these pipelines; repeatable", repeated)
    .option("--only-event <pattern>", "only to runs that these event types start; repeatable", repeated)
    .option("--only-image <pattern>", "only to steps with these images; repeatable", repeated)
    .option("--only-namespace <pattern>", "the namespaces whose Pipeline resources may use it; repeatable", repeated)
    .option("--only-repo <pattern>", "the repositories whose own pipelines may use it; repeatable", repeated);

export const restrictionsOf = ({
  onlyPipeline,
  onlyEvent,
  onlyImage,
  onlyNamespace,
  onlyRepo,
}: RestrictionOptions): Restrictions => ({
  pipelines: onlyPipeline,
  events: onlyEvent,
  images: onlyImage,
  namespaces: onlyNamespace,
  repos: onlyRepo,
});

export const describeRestrictions = ({ only }: CredentialView): string =>
  Object.entries(only)
    .map(([what, patterns]) => `${what}: ${patterns.join(", ")}`)
    .join("; ");

/** From a file, a pipe or an unechoed prompt. A value of one line loses its line ending; one of several is kept whole. */
export async function readSecret(file: string, prompt: string): Promise<string> {
  const text = file === "-" && process.stdin.isTTY ? await askUnechoed(prompt) : await readText(file);
  const value = /^([^\r\n]*)(?:\r?\n)*$/.exec(text)?.[1] ?? text;
  if (value === "") throw new Failure("the value is empty, so nothing was stored");
  return value;
}

async function askUnechoed(prompt: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  const interrupted = new AbortController();
  terminal.once("close", () => interrupted.abort());
  process.stderr.write(`${prompt}: `);
  try {
    return await terminal.question("", { signal: interrupted.signal }).catch(() => "");
  } finally {
    terminal.close();
    process.stderr.write("\n");
  }
}
