import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import type { DocumentKind } from "@switchyard/api";
import { type Problem, splitDocuments } from "@switchyard/pipeline";
import { isName } from "@switchyard/values";
import { isMap, parseDocument } from "yaml";
import type { FileProblem } from "../output/print.ts";
import { readText, UnreadableFile } from "./read-text.ts";

const YAML_FILE = /\.ya?ml$/i;

/** One document of a file, not yet checked. */
export interface FileDraft {
  file: string;
  /** How many lines of the file come before it. */
  linesBefore: number;
  kind: DocumentKind;
  name: string;
  yaml: string;
}

export const placed = ({ file, linesBefore }: FileDraft, problems: Problem[]): FileProblem[] =>
  problems.map((problem) => ({ file, ...problem, line: problem.line + linesBefore }));

function errorAt(file: string, line: number, message: string): FileProblem {
  return { file, line, column: 1, message, severity: "error" };
}

/** Why a draft was not stored: the problems found in it, or else the one cause given. */
export const refusalProblems = (draft: FileDraft, cause: string, problems: Problem[] = []): FileProblem[] =>
  problems.length > 0 ? placed(draft, problems) : [errorAt(draft.file, draft.linesBefore + 1, cause)];

/** A folder stands for the YAML files below it, but for hidden ones. */
export async function yamlFiles(path: string): Promise<string[]> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return [path];
  const found: string[] = [];
  for (const entry of await readdir(path, { withFileTypes: true })) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    if (entry.isDirectory()) found.push(...(await yamlFiles(join(path, entry.name))));
    else if (YAML_FILE.test(entry.name)) found.push(join(path, entry.name));
  }
  return found.sort();
}

/** The documents of these files and folders, templates first, and a problem for each file that cannot be read. */
export async function readDrafts(paths: string[]): Promise<{ drafts: FileDraft[]; problems: FileProblem[] }> {
  const drafts: FileDraft[] = [];
  const problems: FileProblem[] = [];
  for (const file of new Set((await Promise.all(paths.map(yamlFiles))).flat())) {
    try {
      drafts.push(...draftsOf(file, await readText(file)));
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      problems.push(errorAt(file, error.line, error.reason));
    }
  }
  const ofKind = (wanted: DocumentKind): FileDraft[] => drafts.filter(({ kind }) => kind === wanted);
  return { drafts: [...ofKind("template"), ...ofKind("pipeline")], problems };
}

/** Keeps the first draft of each name; a second would silently replace it. */
export function withoutRepeats(drafts: FileDraft[]): { drafts: FileDraft[]; problems: FileProblem[] } {
  const firsts = new Map<string, FileDraft>();
  const problems: FileProblem[] = [];
  for (const draft of drafts) {
    const what = `${draft.kind} "${draft.name}"`;
    const first = firsts.get(what);
    if (!first) firsts.set(what, draft);
    else {
      const message = `the ${what} is also at ${first.file}:${first.linesBefore + 1}; give each its own "name:"`;
      problems.push(errorAt(draft.file, draft.linesBefore + 1, message));
    }
  }
  return { drafts: [...firsts.values()], problems };
}

/** A document is named by its `id:` or `name:` if that is fit to be a name, else by its file. Likewise a template's version. */
function draftsOf(file: string, text: string): FileDraft[] {
  const stem = file === "-" ? "stdin" : basename(file).replace(YAML_FILE, "");
  return splitDocuments(text).map(({ yaml, linesBefore }): FileDraft => {
    const document = parseDocument(yaml, { schema: "failsafe", uniqueKeys: false });
    const nameAt = (...paths: string[]): string | undefined =>
      paths
        .map((path) => document.getIn(path.split(".")))
        .find((name): name is string => typeof name === "string" && isName(name));
    if (!isMap(document.contents) || !document.has("template")) {
      const name = nameAt("pipeline.id", "pipeline.name", "agent.id", "agent.name", "name") ?? stem;
      return { file, linesBefore, kind: "pipeline", name, yaml };
    }
    const [base = stem, ...version] = stem.split("@");
    const name = [nameAt("template.name", "name") ?? base, nameAt("template.version") ?? version].flat().join("@");
    return { file, linesBefore, kind: "template", name, yaml };
  });
}
