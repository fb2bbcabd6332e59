import { hintFor } from "@switchyard/values";
import type { AgentContext, Bindings, PlanNode, Setting, Text, VolumePlan } from "../plan.ts";
import type { Focus, Path, PipelineLimits, Report } from "../problem.ts";
import type { PlatformDocument } from "../schema/document.ts";
import type { CacheDocument } from "../schema/parts.ts";
import type { CloneSource } from "./clone.ts";

const MOST_HINTS = 200;

/** What the compiling of one document gathers, through all of its templates. */
export interface Compilation {
  limits: PipelineLimits;
  templates: ReadonlyMap<string, string>;
  triggerFields: readonly string[];
  /** A template checked alone cannot know the matrix, steps or volumes around its uses. */
  isFragment: boolean;
  ids: { steps: Set<string>; stages: Set<string> };
  counts: { nodes: number; stages: number; caches: number; hints: number; agents: number };
  /** What is left of the work that one file may ask for, through all of its documents. */
  budget: {
    templateBytes: number;
    regexSteps: number;
    patternWork: number;
    regexes: Map<string, { parts: number; problem?: string }>;
  };
  secrets: Map<unknown, Text>;
  barriers: Set<string>;
  /** Every name that a `needs` gives. */
  needed: Set<string>;
  /** Checks that need every id to be known. */
  finalChecks: (() => void)[];
}

/** A value with the place where it was written. */
export interface Written<T> {
  value: T;
  site: Site;
}

export interface StageContext {
  volumes: Map<string, VolumePlan | undefined>;
  cachedPaths: Setting<string>[];
  hostnames: Set<string>;
  stepCount: number;
}

/** What a place inherits from those around it. */
export interface Surroundings {
  bindings: Bindings;
  report: Report;
  /** Whether a faulty value was taken out at or just under a path, which makes "this is missing" no news. */
  wasRemoved(path: Path): boolean;
  /** The templates that are being expanded. */
  templateChain: string[];
  stage?: StageContext;
  agent?: AgentContext;
  defaults: {
    clone?: CloneSource;
    platform?: Written<PlatformDocument>;
    cache?: Written<CacheDocument>;
    delegate?: Setting<string>[];
  };
}

/** A place in a document. */
export class Site {
  constructor(
    readonly compilation: Compilation,
    readonly around: Surroundings,
    readonly path: Path = [],
  ) {}

  get bindings(): Bindings {
    return this.around.bindings;
  }

  /** The nearest key, for messages. */
  get key(): string {
    return String(this.path.findLast((key) => typeof key === "string"));
  }

  in(...keys: Path): Site {
    return new Site(this.compilation, this.around, [...this.path, ...keys]);
  }

  with(changes: Partial<Surroundings>): Site {
    return new Site(this.compilation, { ...this.around, ...changes }, this.path);
  }

  bind(changes: Partial<Bindings>): Site {
    return this.with({ bindings: { ...this.bindings, ...changes } });
  }

  error(message: string, focus?: Focus): undefined {
    this.around.report("error", this.path, message, focus);
  }

  warn(message: string, focus?: Focus): void {
    this.around.report("warning", this.path, message, focus);
  }

  /** Each suggestion searches all the known names, so only a document's first problems get one. */
  hint(word: string, known: Iterable<string>): string {
    this.compilation.counts.hints += 1;
    return this.compilation.counts.hints > MOST_HINTS ? "" : hintFor(word, known);
  }

  missing(message: string): undefined {
    if (!this.around.wasRemoved(this.path)) this.error(message, { atKey: true });
  }

  /** Warns of each of these keys that `value` has. */
  ignore<T extends object>(value: T, reasons: { [Key in keyof T]?: string }): void {
    for (const [key, why] of Object.entries(reasons)) {
      if (key in value) this.in(key).warn(`"${key}" is ignored: ${why}`, { atKey: true });
    }
  }

  /** Compiles a value that may be absent, alone or a list. Items that give nothing are left out. */
  each<T, Result>(value: T | T[] | undefined, compile: (item: T, site: Site) => Result | undefined): Result[] {
    const results = Array.isArray(value)
      ? value.flatMap((item, index) => [compile(item, this.in(index))])
      : [value === undefined ? undefined : compile(value, this)];
    return results.filter((result) => result !== undefined);
  }
}

/** A compiled stage or step whose `needs` have not been resolved. */
export interface Member {
  node: PlanNode;
  needs?: Written<string>[];
  /** Its explicit id. */
  id?: Written<string>;
}
