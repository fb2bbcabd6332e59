import { type CheckedDocument, type CheckOptions, checkFile, type Problem } from "@switchyard/pipeline";
import { detectDialect } from "./detect.ts";
import type { SourceFile } from "./dialect.ts";
import type { DialectName } from "./table.ts";
import { translate } from "./translate.ts";

const MARKER = /^--- # file: (.+?)\r?\n/gm;

export interface CheckedText {
  documents: CheckedDocument[];
  problems: Problem[];
  /** Absent for native text. */
  dialect?: DialectName;
  /** The translation, when there is a dialect and no error. */
  native?: string;
}

/** The files of a folder as one text, which is how they are sent, stored and read back. */
export const joinFiles = (files: SourceFile[]): string =>
  files
    .map(({ path, text }) => `--- # file: ${path.replace(/\s+/g, " ")}\n${text.endsWith("\n") ? text : `${text}\n`}`)
    .join("");

/** Undoes `joinFiles`. Any other text is one file at `path`. */
export function splitFiles(text: string, path: string): (SourceFile & { linesBefore: number })[] {
  const [lead, ...pieces] = text.split(MARKER);
  if (lead !== "" || pieces.length === 0) return [{ path, text, linesBefore: 0 }];
  let lines = 0;
  return Array.from({ length: pieces.length / 2 }, (_, index) => {
    const [name = "", content = ""] = pieces.slice(2 * index, 2 * index + 2);
    const linesBefore = lines + 1;
    lines = linesBefore + (content.match(/\r\n?|\n/g)?.length ?? 0);
    return { path: name, text: content, linesBefore };
  });
}

/** Checks text that is native or in a dialect that runs. Without `dialect`, its `path` and content decide. */
export function checkText(
  text: string,
  { dialect: named, path = "", ...options }: CheckOptions & { dialect?: DialectName; path?: string } = {},
): CheckedText {
  const asNative = named ? undefined : checkFile(text, options);
  if (asNative && !asNative.problems.some(({ severity }) => severity === "error")) return asNative;
  const files = splitFiles(text, path);
  const dialect = named ?? detectDialect({ path: files[0]?.path ?? path, text });
  if (!dialect) return asNative ?? checkFile(text, options);
  const { yaml, document, problems } = translate(dialect, files, options);
  const linesBefore = new Map(files.map((file) => [file.path, file.linesBefore]));
  return {
    dialect,
    native: yaml,
    documents: document ? [document] : [],
    problems: problems.map(({ file, ...problem }) => ({
      ...problem,
      line: problem.line + (linesBefore.get(file) ?? 0),
    })),
  };
}
