import type { DocumentContent, Repository } from "@switchyard/bus";
import type { CheckedDocument, Problem } from "@switchyard/pipeline";
import type { Trigger } from "@switchyard/triggers";
import { deriveId, stringifyJson } from "@switchyard/values";
import { type Fault, faultAt } from "./discover.ts";

const LONGEST_NAME = 128;
export const HASH_LENGTH = 8;

/** It has a `content` or a `fault`. */
export interface FoundPipeline {
  name: string;
  /** Its project's folder. */
  folder: string;
  /** The file, or the folder whose files form it. */
  file: string;
  content?: DocumentContent;
  triggers?: Trigger[];
  fault?: string;
}

export type ReadFile = { path: string; text: string | Fault };

/** Such as `acme-app.services.web.ci`. No repository's name has a ".", so none can make another's names. */
export function nameWithin({ name }: Repository, ...paths: string[]): string {
  const parts = paths.flatMap((path) => path.split("/")).filter(Boolean);
  const whole = [name, ...parts.map((part) => part.replace(/[^\w.-]+/g, "-"))].join(".");
  if (whole.length <= LONGEST_NAME) return whole;
  return `${whole.slice(0, LONGEST_NAME - HASH_LENGTH - 1)}-${deriveId(whole).slice(0, HASH_LENGTH)}`;
}

export const stemOf = (file: string): string => file.replace(/^.*\/|\.ya?ml$/gis, "").replace(/^\./, "") || "pipeline";

export const brokenPipeline = (repository: Repository, folder: string, { file, message }: Fault): FoundPipeline => ({
  name: nameWithin(repository, folder, stemOf(file)),
  folder,
  file,
  fault: message,
});

export const onOf = ({ on }: Extract<CheckedDocument, { kind: "pipeline" }>): string | undefined =>
  on === undefined ? undefined : stringifyJson(on);

export function firstError(problems: (Problem & { file: string })[]): string {
  const [first, ...rest] = problems.filter(({ severity }) => severity === "error");
  if (!first) return "it holds no pipeline";
  const more = rest.length > 0 ? ` (and ${rest.length} more)` : "";
  return faultAt(first.file, first.line, first.column, first.message + more).message;
}
