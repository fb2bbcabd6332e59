import {
  type CheckedDocument,
  type CheckOptions,
  checkFile,
  DEFAULT_PIPELINE_LIMITS,
  type PipelineLimits,
  readYaml,
} from "@switchyard/pipeline";
import { formatSize } from "@switchyard/values";
import type { Dialect, FileProblem, SourceFile } from "./dialect.ts";
import { DIALECTS, type DialectName } from "./table.ts";
import { mask, unmask } from "./toolkit/mask.ts";
import { locateIn, toYaml } from "./toolkit/native.ts";
import { ProblemList } from "./toolkit/problem-list.ts";
import { Written } from "./toolkit/written.ts";

export interface Translation {
  /** The native text and its checked form. Both are absent when there is an error. */
  yaml?: string;
  document?: Extract<CheckedDocument, { kind: "pipeline" }>;
  /** Those of the original and those of its translation, all at their places in the original. */
  problems: FileProblem[];
}

/** Translates one file, or the files of a folder, into one pipeline and checks it. */
export function translate(name: DialectName, files: SourceFile[], options: CheckOptions = {}): Translation {
  const dialect = DIALECTS[name];
  const { limits = DEFAULT_PIPELINE_LIMITS } = options;
  const problems = new ProblemList();
  const start = { file: files[0]?.path ?? "", line: 1, column: 1, severity: "error" } as const;
  const refuse = (message: string): Translation => {
    if (!problems.hasErrors) problems.add({ ...start, message });
    return { problems: problems.sorted() };
  };
  const limit = `the limit of ${formatSize(limits.pipelineBytes)}`;
  if (files.reduce((sum, { text }) => sum + Buffer.byteLength(text), 0) > limits.pipelineBytes)
    return refuse(`the ${files.length > 1 ? "files together are" : "file is"} larger than ${limit}`);

  if (files.length > limits.matrixEntries)
    return refuse(`a pipeline can be made of at most ${limits.matrixEntries} documents`);

  const [first, ...rest] = readDocuments(dialect, files, limits, problems);
  if (!first || problems.hasErrors) return refuse(`there is no ${dialect.title} workflow in the file`);
  const native = dialect.translate({
    files,
    documents: [first, ...rest],
    limits,
    report: (problem) => problems.add(problem),
  });
  if (native === undefined) return refuse("there is nothing to translate");
  const yaml = toYaml(native);
  if (Buffer.byteLength(yaml) > limits.pipelineBytes) return refuse(`its translation is larger than ${limit}`);

  const checked = checkFile(yaml, { ...options, locate: (path, focus) => locateIn(native, first, path, focus) });
  // What an error left out of the translation would be reported again as missing.
  const reported = problems.linesWithErrors();
  for (const found of checked.problems) {
    // Without a file it is about the native text as a whole.
    const { advice, ...problem }: FileProblem & { advice?: string } =
      "file" in found ? (found as FileProblem) : { ...found, ...start };
    if (advice && problem.severity === "error") problem.message += `; ${advice}`;
    if (!reported.has(`${problem.file}:${problem.line}`)) problems.add(problem);
  }
  const [document] = checked.documents;
  if (problems.hasErrors || document?.kind !== "pipeline") return refuse("its translation is not a pipeline");
  return { yaml, document, problems: problems.sorted() };
}

function readDocuments(
  dialect: Dialect,
  files: SourceFile[],
  limits: PipelineLimits,
  problems: ProblemList,
): Written[] {
  const { substitutes } = dialect;
  const total = files.reduce((sum, { text }) => sum + text.length + 1, 0);
  return files.flatMap(({ path: file, text }) => {
    const masked = substitutes ? mask(text) : text;
    // The files share the room that aliases may take.
    const share = (text.length + 1) / total;
    const bytes = Math.max(Buffer.byteLength(masked), limits.pipelineBytes * share);
    const read = readYaml(masked, bytes, {
      mergesLists: substitutes,
      fileLimit: limits.pipelineBytes,
      share: Math.max(share, 1 / limits.matrixEntries),
    });
    for (const problem of read.problems) problems.add({ file, ...problem, message: unmask(problem.message) });
    return read.documents.map(({ value, locate }) => {
      const document = new Written(value, {
        file,
        locate,
        report: (problem) => problems.add(problem),
        isFull: (severity) => problems.isFull(severity),
      });
      if (!document.isMap) document.error(`a ${dialect.title} file is a map of keys`);
      return document;
    });
  });
}
