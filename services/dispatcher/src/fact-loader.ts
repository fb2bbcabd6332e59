import { type AttemptId, attemptKey, type Bus, type Credential, KeyringError } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import type { CredentialKind, Facts, StepOutputs } from "./render/facts.ts";

class NotLoaded extends Error {
  constructor(readonly load: Promise<void>) {
    super("a fact is not loaded yet");
  }
}

/**
 * Lets pure code read stored things. Only evaluation shows which secrets and outputs an expression needs, so the
 * code is run, broken off at the first that is missing, and run again once that is loaded.
 */
export class FactLoader implements Facts {
  private readonly loaded = new Map<string, () => unknown>();
  private readonly loading = new Map<string, Promise<void>>();

  constructor(private readonly bus: Bus) {}

  /** `work` must change nothing outside itself. */
  async run<T>(work: () => T): Promise<T> {
    for (;;) {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof NotLoaded)) throw error;
        await error.load;
      }
    }
  }

  credential(kind: CredentialKind, name: string): Credential | undefined {
    return this.read(`the ${kind} "${name}"`, () =>
      (kind === "secret" ? this.bus.secrets : this.bus.connectors).reveal(name),
    );
  }

  outputs(id: AttemptId): StepOutputs {
    return this.read(`the outputs of step ${attemptKey(id)}`, async () => {
      const { outputs = {}, secretOutputs } = (await this.bus.steps.attempt(id))?.value ?? {};
      return { open: outputs, hidden: secretOutputs ? this.bus.steps.openOutputs(id, secretOutputs) : {} };
    });
  }

  private read<T>(what: string, fetch: () => Promise<T>): T {
    const known = this.loaded.get(what);
    if (known) return known() as T;
    const load = this.loading.get(what) ?? this.load(what, fetch);
    this.loading.set(what, load);
    throw new NotLoaded(load);
  }

  private async load(what: string, fetch: () => Promise<unknown>): Promise<void> {
    try {
      const value = await fetch();
      this.loaded.set(what, () => value);
    } catch (error) {
      if (!(error instanceof KeyringError)) throw error;
      this.loaded.set(what, () => {
        throw new EvaluationError(`${what} cannot be opened: ${error.message}`);
      });
    }
  }
}
