import { readdir, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { DocumentKind } from "@switchyard/api";
import {
  DIALECTS,
  type DialectName,
  detectDialect,
  RUNNING_DIALECTS,
  type SourceFile,
  splitFiles,
} from "@switchyard/dialects";
import { identify, type Problem, splitDocuments } from "@switchyard/pipeline";
import type { FileProblem } from "../output/print.ts";
import { dialectOfFolder, fileDraft, folderDraft, namedDialect, stemOf, YAML_FILE } from "./dialect-drafts.ts";
import { readText, UnreadableFile } from "./read-text.ts";

const NATIVE_HOME = ".harness";
const HOMES = RUNNING_DIALECTS.flatMap((name) => DIALECTS[name].homes);

/** One native document of a file, or a file or folder in a dialect, not yet checked. */
export interface FileDraft {
  file: string;
  /** How many lines of the file come before it. */
  linesBefore: number;
  kind: DocumentKind;
  name: string;
  yaml: string;
  dialect?: DialectName;
  /** `file` is a folder, and `yaml` joins its files. */
  isFolder?: boolean;
}

export function placed({ file, linesBefore, yaml, isFolder }: FileDraft, problems: Problem[]): FileProblem[] {
  const parts = isFolder ? splitFiles(yaml, "") : [];
  return problems.map((problem) => {
    const part = parts.findLast((each) => each.linesBefore < problem.line);
    const line = problem.line + linesBefore - (part?.linesBefore ?? 0);
    return { file: part ? join(file, part.path) : file, ...problem, line };
  });
}

/** What the API must be told to read the draft as we do. */
export const readingOf = ({ dialect, file }: FileDraft): { dialect?: DialectName; file?: string } =>
  dialect ? { dialect, file: stemOf(file) } : {};

function errorAt(file: string, line: number, message: string): FileProblem {
  return { file, line, column: 1, message, severity: "error" };
}

/** Why a draft was not stored: the problems found in it, or else the one cause given. */
export const refusalProblems = (draft: FileDraft, cause: string, problems: Problem[] = []): FileProblem[] =>
  problems.length > 0 ? placed(draft, problems) : [errorAt(draft.file, draft.linesBefore + 1, cause)];

/** A folder stands for the YAML files below it, but for hidden ones; if there are none, for its `.harness/`, or else its `.drone.yml` or the like. */
export async function yamlFiles(path: string): Promise<string[]> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return [path];
  const found = await visibleFiles(path);
  if (found.length === 0) found.push(...(await visibleFiles(join(path, NATIVE_HOME)).catch(() => [])));
  for (const home of found.length === 0 ? HOMES.map((each) => join(path, each)) : []) {
    const kind = await stat(home).catch(() => undefined);
    if (kind) found.push(...(kind.isDirectory() ? await visibleFiles(home) : [home]));
  }
  return found;
}

async function visibleFiles(path: string): Promise<string[]> {
  const found: string[] = [];
  for (const entry of await readdir(path, { withFileTypes: true })) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    if (entry.isDirectory()) found.push(...(await visibleFiles(join(path, entry.name))));
    else if (YAML_FILE.test(entry.name)) found.push(join(path, entry.name));
  }
  return found.sort();
}

export async function readFiles(paths: string[]): Promise<{ files: SourceFile[]; problems: FileProblem[] }> {
  const files: SourceFile[] = [];
  const problems: FileProblem[] = [];
  for (const path of paths) {
    try {
      files.push({ path, text: await readText(path) });
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      problems.push(errorAt(path, error.line, error.reason));
    }
  }
  return { files, problems };
}

/** The documents of these files and folders, templates first, and a problem for each file that cannot be read. */
export async function readDrafts(
  paths: string[],
  dialectName?: string,
): Promise<{ drafts: FileDraft[]; problems: FileProblem[] }> {
  const named = namedDialect(dialectName, RUNNING_DIALECTS);
  const { files, problems } = await readFiles([...new Set((await Promise.all(paths.map(yamlFiles))).flat())]);
  const folders = new Map<string, { dialect: DialectName; files: SourceFile[] }>();
  const drafts = files.flatMap((file): FileDraft[] => {
    const dialect = named ?? detectDialect({ ...file, path: resolve(file.path) });
    if (!dialect) return draftsOf(file.path, file.text);
    const folder = dirname(file.path);
    const isWorkflow =
      DIALECTS[dialect].joinsFiles && (dialectOfFolder(folder) || (named && !paths.includes(file.path)));
    if (!isWorkflow) return [fileDraft(file, dialect)];
    folders.set(folder, { dialect, files: [...(folders.get(folder)?.files ?? []), file] });
    return [];
  });
  for (const [folder, { dialect, files: own }] of folders) {
    const [only, second] = own;
    // A pipeline that lacks one of its workflows is not the pipeline.
    if (problems.some(({ file }) => dirname(file) === folder)) continue;
    drafts.push(only && !second && paths.includes(only.path) ? fileDraft(only, dialect) : folderDraft(own, dialect));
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

function draftsOf(file: string, text: string): FileDraft[] {
  return splitDocuments(text).map((piece) => ({ file, ...piece, ...identify(piece.yaml, stemOf(file)) }));
}
