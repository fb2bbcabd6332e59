import { checkText } from "@switchyard/dialects";
import { type Catalogue, catalogueWith, type DeclaredEventTypes } from "@switchyard/events";
import { type CheckedDocument, checkFile } from "@switchyard/pipeline";
import type { Limits } from "@switchyard/service";
import type { FileProblem } from "../output/print.ts";
import { type FileDraft, placed, readDrafts } from "./drafts.ts";

export interface Rules {
  limits?: Limits;
  catalogue?: Catalogue;
}

export interface CheckedFiles {
  /** `document` is absent when the draft has an error. */
  checked: { draft: FileDraft; document?: CheckedDocument }[];
  problems: FileProblem[];
}

/** Checks files with no server. A pipeline may use the templates among them. */
export async function checkFiles(paths: string[], rules: Rules, dialect?: string): Promise<CheckedFiles> {
  const { drafts, problems } = await readDrafts(paths, dialect);
  if (drafts.length + problems.length === 0) throw new Error(`there is no .yaml or .yml file in ${paths.join(", ")}`);
  const templates = new Map(drafts.filter(({ kind }) => kind === "template").map(({ name, yaml }) => [name, yaml]));
  const checked = drafts.map((draft) => {
    const result = draft.dialect
      ? checkText(draft.yaml, { ...rules, dialect: draft.dialect, path: draft.file })
      : checkFile(draft.yaml, { ...rules, templates });
    problems.push(...placed(draft, result.problems));
    return { draft, document: result.documents[0] };
  });
  problems.sort(
    (one, other) => one.file.localeCompare(other.file) || one.line - other.line || one.column - other.column,
  );
  return { checked, problems };
}

/** What a server with this config file would check by. */
export async function rulesOf(configFile: string | undefined): Promise<Rules> {
  if (configFile === undefined) return {};
  const { loadConfig } = await import("../server/load-config.ts");
  // The API is the service that checks pipelines.
  const { common, services } = await loadConfig(configFile, ["api"]);
  return { limits: common.limits, catalogue: catalogueWith(services[0]?.config.eventTypes as DeclaredEventTypes) };
}
