const KIB = 1024;
const MIB = 1024 * KIB;

export interface Limits {
  bodyBytes: number;
  receiveMs: number;
  jsonDepth: number;
  pipelineBytes: number;
  matrixEntries: number;
  stepsPerRun: number;
  stepsAtOnce: number;
  variableBytes: number;
  outputBytes: number;
  logBytes: number;
  stepTimeoutMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 25 * MIB,
  receiveMs: 60_000,
  jsonDepth: 128,
  pipelineBytes: MIB,
  matrixEntries: 256,
  stepsPerRun: 1000,
  stepsAtOnce: 500,
  variableBytes: 128 * KIB,
  outputBytes: 64 * KIB,
  logBytes: 100 * MIB,
  stepTimeoutMs: 3_600_000,
};
