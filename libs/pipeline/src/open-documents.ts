import type { Path, PipelineLimits, Problem, Report } from "./problem.ts";
import { checkShape } from "./schema/check-shape.ts";
import type { Document } from "./schema/document.ts";
import { readYaml, type YamlDocument } from "./yaml/read.ts";

/** Beyond this many, a document's problems are more noise than help, and finding their places takes time. */
const MOST_PROBLEMS = 200;

export interface OpenDocument {
  /** Without the values that had the wrong shape. */
  document: Document;
  report: Report;
  wasRemoved(path: Path): boolean;
  hasErrors(): boolean;
}

/** Reads a file as far as the shape of its documents. Every problem, now or through `report`, goes to `onProblem`. */
export function openDocuments(
  text: string,
  limits: PipelineLimits,
  onProblem: (problem: Problem) => void,
  locateInOriginal?: YamlDocument["locate"],
): OpenDocument[] {
  const { documents, problems } = readYaml(text, limits.pipelineBytes);
  problems.slice(0, MOST_PROBLEMS).forEach(onProblem);
  return documents.map(({ value, locate, isSound }) => {
    const counts = { error: 0, warning: 0 };
    const report: Report = (severity, path, message, focus) => {
      counts[severity] += 1;
      if (counts[severity] > MOST_PROBLEMS + 1) return;
      const shown =
        counts[severity] > MOST_PROBLEMS ? `more than ${MOST_PROBLEMS} ${severity}s; the rest are not shown` : message;
      onProblem({ ...(locateInOriginal ?? locate)(path, focus), message: shown, severity });
    };
    const { document, removed } = checkShape(value, report);
    const touched = new Set(removed.flatMap((path) => [path, path.slice(0, -1)].map((each) => JSON.stringify(each))));
    return {
      document,
      report,
      wasRemoved: (path) => touched.has(JSON.stringify(path)),
      hasErrors: () => !isSound || counts.error > 0,
    };
  });
}
