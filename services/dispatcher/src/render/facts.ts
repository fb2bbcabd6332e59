import type { AttemptId, Credential } from "@switchyard/bus";

export interface StepOutputs {
  open: Record<string, string>;
  hidden: Record<string, string>;
}

export type CredentialKind = "secret" | "connector";

/** Stored things that an expression may turn out to need. */
export interface Facts {
  /** `undefined` when there is none. Throws `EvaluationError` when it cannot be opened. */
  credential(kind: CredentialKind, name: string): Credential | undefined;
  outputs(id: AttemptId): StepOutputs;
}
