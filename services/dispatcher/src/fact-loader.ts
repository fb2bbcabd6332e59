import { type AttemptId, attemptKey, type Bus, type Credential, KeyringError } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import { type RegistryEntry, readRegistryEntry } from "./agents/registry.ts";
import type { CredentialKind, Facts, StepOutputs } from "./render/facts.ts";

const RUN_TOKEN_MS = 4 * 3_600_000;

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

  constructor(
    private readonly bus: Bus,
    private readonly request: typeof fetch,
  ) {}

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

  rules(name: string): string[] {
    return this.read(`the rules ${name}`, async () => {
      const { rules } = this.bus;
      const isAll = name.endsWith(".*");
      // A name without a scope is the project's, as a secret's is.
      const scoped = (stored: string): string =>
        /^(?:account|org|project)\./.test(stored) ? stored : `project.${stored}`;
      const isMeant = (stored: string): boolean =>
        isAll ? scoped(stored).startsWith(name.slice(0, -1)) : scoped(stored) === name;
      const found = await Promise.all(
        (await rules.namesEverUsed())
          .filter(isMeant)
          .sort()
          .map((each) => rules.get(each)),
      );
      const texts = found.flatMap((rule) => rule?.yaml ?? []);
      if (texts.length === 0 && !isAll) throw new EvaluationError(`the rule "${name}" is not stored`);
      return texts;
    });
  }

  registryEntry(url: string): RegistryEntry {
    return this.read(`the registry entry ${url}`, () => readRegistryEntry(url, this.request));
  }

  agentToken(id: AttemptId): string {
    return this.bus.agents.tokenFor(id);
  }

  runToken(runId: string, holderRunId: string): string {
    return this.read(`a token for run ${runId}`, async () =>
      this.bus.tokens.mintRunToken({ runId, holderRunId, expiresAt: Date.now() + RUN_TOKEN_MS }),
    );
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
      if (!(error instanceof KeyringError || error instanceof EvaluationError)) throw error;
      this.loaded.set(what, () => {
        throw error instanceof KeyringError ? new EvaluationError(`${what} cannot be opened: ${error.message}`) : error;
      });
    }
  }
}
