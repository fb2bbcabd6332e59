import type { FileProblem } from "../dialect.ts";

const MOST_PROBLEMS = 200;

/** Keeps each problem once, though an anchor or a matrix may have its place read many times. */
export class ProblemList {
  private readonly found = new Map<string, FileProblem>();
  private readonly counts = { error: 0, warning: 0 };

  get hasErrors(): boolean {
    return this.counts.error > 0;
  }

  isFull(severity: FileProblem["severity"]): boolean {
    return this.counts[severity] > MOST_PROBLEMS;
  }

  add({ file, line, column, message, severity }: FileProblem): void {
    const key = `${file}:${line}:${column} ${message}`;
    if (this.found.has(key) || this.isFull(severity)) return;
    this.counts[severity] += 1;
    const shown = this.isFull(severity) ? `more than ${MOST_PROBLEMS} ${severity}s; the rest are not shown` : message;
    this.found.set(key, { file, line, column, message: shown, severity });
  }

  /** Each as `file:line`. */
  linesWithErrors(): Set<string> {
    const errors = [...this.found.values()].filter(({ severity }) => severity === "error");
    return new Set(errors.map(({ file, line }) => `${file}:${line}`));
  }

  sorted(): FileProblem[] {
    return [...this.found.values()].sort(
      (one, other) => one.file.localeCompare(other.file) || one.line - other.line || one.column - other.column,
    );
  }
}
