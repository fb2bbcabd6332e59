import type { AttemptId, Credential } from "@switchyard/bus";

import type { RegistryEntry } from "../agents/registry.ts";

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
  /** The texts of the stored rules that a name such as `org.security` or `project.*` stands for. */
  rules(name: string): string[];
  registryEntry(url: string): RegistryEntry;
  agentToken(id: AttemptId): string;
  /** A token that reads the run `runId` for as long as the run `holderRunId` lasts. */
  runToken(runId: string, holderRunId: string): string;
}
