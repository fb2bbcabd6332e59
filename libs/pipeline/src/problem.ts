export interface Position {
  line: number;
  column: number;
}

export interface Problem extends Position {
  message: string;
  severity: "error" | "warning";
}

export type Path = (string | number)[];

/** Where at a path a problem lies: on the key, or at an offset in the value's text. The default is the value's start. */
export interface Focus {
  atKey?: boolean;
  offset?: number;
}

export type Report = (severity: Problem["severity"], path: Path, message: string, focus?: Focus) => void;

export interface PipelineLimits {
  pipelineBytes: number;
  matrixEntries: number;
  stepsPerRun: number;
  /** For text from the store, which an earlier release may have taken with more values or templates than this one. */
  isStored?: boolean;
}

export const DEFAULT_PIPELINE_LIMITS: PipelineLimits = {
  pipelineBytes: 1024 * 1024,
  matrixEntries: 256,
  stepsPerRun: 1000,
};
