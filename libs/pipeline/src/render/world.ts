import type { Envelope } from "@switchyard/events";
import type { Value } from "@switchyard/expression";
import type { Json } from "@switchyard/values";
import type { Plan } from "../plan.ts";

export interface Connector {
  open: Record<string, string>;
  hidden: Record<string, string>;
}

/** Notes the secret values that rendering has touched. */
export class Exposure {
  readonly values = new Set<string>();
  private reads = 0;

  note(value: string): string {
    this.reads += 1;
    this.values.add(value);
    return value;
  }

  /** What `work` gave, and whether it touched a secret. */
  watch<T>(work: () => T): { value: T; secret: boolean } {
    const before = this.reads;
    const value = work();
    return { value, secret: this.reads > before };
  }

  /** Counts as a read, for a result that was remembered and not worked out again. */
  repeat(): void {
    this.reads += 1;
  }
}

/** All that expressions can see. Each lookup throws `EvaluationError` for what is missing or not allowed. */
export interface World {
  plan: Plan;
  event: Envelope;
  exposure: Exposure;
  secret(name: string): string;
  connector(name: string): Connector;
  /** The roots that depend on the run, such as `steps`. `loops` is how many loops surround the expression. */
  root(name: string, loops: number): Value | undefined;
  builtIn?(name: string): string | undefined;
  /** Answers `success()` and its kin. */
  call?(name: string): Json | undefined;
}
