import { type Piece, textOf } from "../hosted/script.ts";
import { at, type Native, type NativeMap, quote, unlessEmpty } from "../toolkit/native.ts";
import { Written } from "../toolkit/written.ts";
import { ORBS } from "./orbs.ts";

const REFERENCE = /(\\<<|<<\s{0,9}(?:parameters|pipeline|matrix)\.[\w.-]+\s{0,9}>>)/;
const WHOLE_REFERENCE = /^<<\s*([\w.-]+)\s*>>$/;
const SECTION = /<<([#^])\s{0,9}([\w.-]+)\s{0,9}>>([\s\S]{0,2000}?)<<\/\s{0,9}\2\s{0,9}>>/g;

const DEEPEST = 20;

const PIPELINE_VALUES: Record<string, string> = {
  "pipeline.id": "pipeline.executionId",
  "pipeline.number": "pipeline.sequenceId",
  "pipeline.git.branch": "trigger.branch",
  "pipeline.git.tag": "trigger.tag",
  "pipeline.git.revision": "trigger.commitSha",
  "pipeline.git.base_revision": "trigger.baseCommitSha",
  "pipeline.project.git_url": "trigger.repoUrl",
  "pipeline.schedule.name": "trigger.scheduleName",
};

/** A value, with the scope that its own references are read in. */
export interface Bound {
  value: Written;
  scope: Scope;
}

/** Commands and parameters can multiply each other, so a whole file has only so much work to spend. */
export interface Budget {
  left: number;
}

/** Where a part of a config stands: the parameters in force, and the config or orb whose names it uses. */
export class Scope {
  constructor(
    readonly library: Written,
    readonly budget: Budget,
    private readonly values: ReadonlyMap<string, Bound> = new Map(),
    private readonly depth = 0,
  ) {}

  with(prefix: string, values: Iterable<[string, Bound]>, library = this.library, depth = this.depth): Scope {
    const kept = [...this.values].filter(([name]) => !name.startsWith(`${prefix}.`));
    const added = [...values].map(([name, bound]): [string, Bound] => [`${prefix}.${name}`, bound]);
    return new Scope(library, this.budget, new Map([...kept, ...added]), depth);
  }

  /** False, after an error, once the budget is used up. */
  spend(from: Written, cost: number): boolean {
    const hadRoom = this.budget.left >= 0;
    this.budget.left -= cost;
    if (hadRoom && this.budget.left < 0)
      from.error("its commands and parameters expand past the limit of a pipeline file");
    return this.budget.left >= 0;
  }

  /**
   * A job, command or executor of this config or of an orb, with the arguments of a use. `own` names the keys of
   * `given` that are no arguments.
   */
  call(
    kind: "jobs" | "commands" | "executors",
    name: string,
    use: Written,
    given: Written,
    own: string[] = [],
  ): Bound | undefined {
    const [first = "", inOrb] = name.split("/");
    const library = inOrb === undefined ? this.library : orbOf(this.library.get("orbs").get(first), use);
    const value = library?.get(kind).get(inOrb ?? first);
    if (!library || !value?.exists) return undefined;
    if (this.depth >= DEEPEST) return use.error(`"${name}" uses itself, or commands nest more than ${DEEPEST} deep`);
    const declared = new Map(value.get("parameters").entries());
    const passed = given.isMap ? given : undefined;
    passed?.checkKeys([...declared.keys(), ...own], { unknown: "warning" });
    const outside = this.with("parameters", [], library);
    const values = [...declared].map(([key, declaration]): [string, Bound] => {
      const fromMatrix = kind === "jobs" ? this.values.get(`matrix.${key}`) : undefined;
      const fallback = { value: declaration.get("default"), scope: outside };
      return [key, fromMatrix ?? (passed?.has(key) ? { value: passed.get(key), scope: this } : fallback)];
    });
    return { value, scope: this.with("parameters", values, library, this.depth + 1) };
  }

  /** What a value stands for, when it is only a reference to a parameter. */
  follow(value: Written): Bound {
    const bound = typeof value.value === "string" && this.values.get(WHOLE_REFERENCE.exec(value.value)?.[1] ?? "");
    return bound ? bound.scope.follow(bound.value) : { value, scope: this };
  }

  pieces(from: Written): Piece[] {
    const text = from.text() ?? "";
    if (!this.spend(from, text.length + 1)) return [];
    const chosen = text.replace(SECTION, (_whole, kind, name, inside) => {
      const bound = this.values.get(name);
      return (bound?.scope.logic(bound.value) === true) === (kind === "#") ? inside : "";
    });
    return chosen.split(REFERENCE).flatMap((part, index): Piece | Piece[] => {
      if (index % 2 === 0 || part === "\\<<") return index % 2 === 0 ? part : "<<";
      const name = part.slice(2, -2).trim();
      const bound = this.values.get(name);
      if (bound) return bound.scope.pieces(bound.value);
      const expression = Object.hasOwn(PIPELINE_VALUES, name) ? PIPELINE_VALUES[name] : undefined;
      return expression ? { expression } : (from.warn(`${name} has no value here, so it is empty`) ?? []);
    });
  }

  text(from: Written): string | undefined {
    return from.exists ? textOf(this.pieces(from)) : undefined;
  }

  placed(from: Written): Native {
    return at(from, this.text(from) || undefined);
  }

  env(from: Written): NativeMap | undefined {
    const entries = from
      .items()
      .flatMap((map) =>
        typeof map.value === "string"
          ? (map.warn("it is left out: write a variable as NAME: value") ?? [])
          : map.entries(),
      );
    return unlessEmpty(Object.fromEntries(entries.map(([name, value]) => [name, this.placed(value) ?? ""])));
  }

  /** A logic statement's result, or the native expression for one that depends on the event. */
  logic(written: Written): boolean | string {
    const { value, scope } = this.follow(written);
    if (value.isList) return value.items().length > 0;
    if (!value.isMap) {
      const operand = scope.operand(value);
      return operand.startsWith("'") ? !["''", "'false'", "'0'"].includes(operand) : operand;
    }
    const [operator, inner = value] = value.entries()[0] ?? [];
    if (operator === "not") return combine([scope.logic(inner)], "&&", true);
    if (operator === "and" || operator === "or") {
      return (
        inner.items().length > 0 &&
        combine(
          inner.items().map((item) => scope.logic(item)),
          operator === "and" ? "&&" : "||",
        )
      );
    }
    if (operator === "matches")
      return `${scope.operand(inner.get("value"))} =~ ${quote(
        inner
          .get("pattern")
          .text()
          ?.replace(/^\/(.*)\/$/, "$1") ?? "",
      )}`;
    if (operator !== "equal") return value.error("a condition is and, or, not, equal, matches or a value") ?? false;
    const [first = "''", ...others] = inner.items().map((item) => scope.operand(item));
    const compare = (other: string): boolean | string =>
      first.startsWith("'") && other.startsWith("'") ? first === other : `${first} == ${other}`;
    return combine(others.map(compare), "&&");
  }

  private operand(from: Written): string {
    const pieces = this.pieces(from).filter((piece) => piece !== "");
    if (pieces.every((piece) => typeof piece === "string")) return quote(pieces.join(""));
    const parts = pieces.map((piece) => (typeof piece === "string" ? quote(piece) : piece.expression));
    return parts.length > 1 ? `(${parts.join(" + ")})` : parts.join("");
  }
}

export function combine(parts: (boolean | string)[], operator: "&&" | "||", negated = false): boolean | string {
  const decisive = operator === "||";
  const open = parts.filter((part) => typeof part === "string");
  if (parts.includes(decisive) || open.length === 0)
    return (parts.includes(decisive) ? decisive : !decisive) !== negated;
  const joined = open
    .map((part) => (open.length > 1 && /&&|\|\|/.test(part) ? `(${part})` : part))
    .join(` ${operator} `);
  return negated ? `!(${joined})` : joined;
}

/** An orb that is written in place, or our own version of a common one, whose problems are shown at its use. */
function orbOf(orb: Written, use: Written): Written | undefined {
  if (orb.isMap) return orb;
  const name = orb.text()?.split("@")[0] ?? "";
  if (!Object.hasOwn(ORBS, name)) return undefined;
  const place = use.place({ atKey: typeof use.value !== "string" });
  return new Written(ORBS[name], { ...use.origin, locate: () => place });
}
