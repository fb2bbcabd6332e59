import { countMembers, NODES_PER_STEP, tooManySteps } from "./bulk.ts";
import type { Path, PipelineLimits, Problem, Report } from "./problem.ts";
import { checkShape } from "./schema/check-shape.ts";
import type { Document } from "./schema/document.ts";
import { readYaml, type YamlDocument } from "./yaml/read.ts";

/** Beyond this many, a file's problems are more noise than help, and finding their places takes time. */
const MOST_PROBLEMS = 200;
export const MOST_DOCUMENTS = 1000;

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
  const { documents, problems } = readYaml(text, limits.pipelineBytes, { isStored: limits.isStored });
  problems.forEach(onProblem);
  const excess = documents[MOST_DOCUMENTS];
  if (excess) {
    const message = `the file has more than the limit of ${MOST_DOCUMENTS} documents`;
    onProblem({ ...excess.locate([]), message, severity: "error" });
    return [];
  }
  const counts = { error: 0, warning: 0 };
  return documents.flatMap(({ value, locate, isSound }) => {
    let hasError = !isSound;
    const report: Report = (severity, path, message, focus) => {
      counts[severity] += 1;
      hasError ||= severity === "error";
      if (counts[severity] > MOST_PROBLEMS + 1) return;
      const shown =
        counts[severity] > MOST_PROBLEMS ? `more than ${MOST_PROBLEMS} ${severity}s; the rest are not shown` : message;
      onProblem({ ...(locateInOriginal ?? locate)(path, focus), message: shown, severity });
    };
    if (!limits.isStored && countMembers(value) > limits.stepsPerRun * NODES_PER_STEP) {
      report("error", ["pipeline"], tooManySteps(limits.stepsPerRun), { atKey: true });
      return [];
    }
    const { document, removed } = checkShape(value, report);
    const touched = new Set(removed.flatMap((path) => [path, path.slice(0, -1)].map((each) => JSON.stringify(each))));
    return {
      document,
      report,
      wasRemoved: (path) => touched.has(JSON.stringify(path)),
      hasErrors: () => hasError,
    };
  });
}
