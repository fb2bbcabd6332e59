import type { Problem } from "@switchyard/pipeline";
import { stringifyJson } from "@switchyard/values";
import { codeOf } from "../failure.ts";
import { colourOf, inert, inertLines, inertLog, paint } from "./text.ts";

export interface FileProblem extends Problem {
  file: string;
}

// A reader such as `head` may leave early. A server goes on without it.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (codeOf(error) !== "EPIPE" && codeOf(error) !== "EIO") throw error;
  });
}

/** The result of a command, on standard output. The caller has made outside text inert. */
export const print = (line = ""): void => void process.stdout.write(`${line}\n`);

/** A stored text exactly as it is, unless a terminal would act on it. */
export const printStored = (text: string): void =>
  void process.stdout.write(process.stdout.isTTY ? inertLog(text) : text);

export const printJson = (value: unknown): void => print(inertLines(stringifyJson(value, 2)));

/** For the person, not for a pipe. */
export const remark = (text: string): void =>
  void process.stderr.write(`${paint("dim", inertLines(text), process.stderr)}\n`);

export const complain = (text: string): void =>
  void process.stderr.write(`${paint("red", "error:", process.stderr)} ${inertLines(text)}\n`);

export function printProblems(problems: FileProblem[], stream: NodeJS.WriteStream = process.stderr): void {
  for (const { file, line, column, severity, message } of problems) {
    const place = paint("bold", `${inert(file)}:${line}:${column}:`, stream);
    stream.write(`${place} ${paint(colourOf(severity), `${severity}:`, stream)} ${inert(message)}\n`);
  }
}

export const hasError = (problems: Problem[]): boolean => problems.some(({ severity }) => severity === "error");
