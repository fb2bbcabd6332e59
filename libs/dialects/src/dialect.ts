import type { PipelineLimits, Problem } from "@switchyard/pipeline";
import type { JsonObject } from "@switchyard/values";
import type { Native } from "./toolkit/native.ts";
import type { Written } from "./toolkit/written.ts";

export interface SourceFile {
  /** It names the file in problems, and may tell its dialect and its workflow's name. */
  path: string;
  text: string;
}

export interface FileProblem extends Problem {
  file: string;
}

export interface Job {
  files: SourceFile[];
  /** The documents of all the files, in order. There is at least one, and each is a map. */
  documents: [Written, ...Written[]];
  limits: PipelineLimits;
  /** For a problem at a place that holds no YAML value. */
  report(problem: FileProblem): void;
}

export interface Dialect {
  title: string;
  /** False when it is only converted, as its translation leaves out too much to run unread. */
  runs: boolean;
  /** The files that it is kept in, tested against the whole path with `/` between folders. */
  paths: RegExp;
  /** Where a repository keeps it. A folder ends in `/`. */
  homes: string[];
  /** The files of its folder form one pipeline. Otherwise each file is one. */
  joinsFiles?: boolean;
  /** Its `${NAME}` may stand where YAML would misread it, and its lists take `<<`. */
  substitutes?: boolean;
  recognises(document: JsonObject): boolean;
  /** Gives a whole native document. Problems go to the values that they are about. */
  translate(job: Job): Native;
}
