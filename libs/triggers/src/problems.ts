export type Path = (string | number)[];

export interface OnProblem {
  /** Relative to the value of `on`. */
  path: Path;
  message: string;
  severity: "error" | "warning";
  /** It is about the last key of the path, not about that key's value. */
  atKey?: boolean;
}

export class Problems {
  readonly all: OnProblem[] = [];
  errorCount = 0;

  error(path: Path, message: string, atKey = false): undefined {
    this.errorCount += 1;
    this.all.push({ path, message, severity: "error", ...(atKey && { atKey }) });
  }

  warning(path: Path, message: string, atKey = false): undefined {
    this.all.push({ path, message, severity: "warning", ...(atKey && { atKey }) });
  }
}
