import { EvaluationError, evaluate, parseExpression, toText } from "@switchyard/expression";
import { BUILT_IN_VARIABLES, PRESETS, type PresetName } from "@switchyard/pipeline";
import type { Job } from "../dialect.ts";
import { embed, escapeText, type Mark, member, Placed } from "../toolkit/native.ts";
import { Written } from "../toolkit/written.ts";
import { expressionOf, type Term } from "./logic.ts";
import { type Piece, parseReferences, type Reference, SubstitutionError } from "./references.ts";
import { OPERATIONS, Unsupported } from "./string-operations.ts";

/** How many more characters the substitutions of a whole translation may make. */
export interface Budget {
  left: number;
}

export const budgetFor = ({ limits }: Job): Budget => ({ left: 2 * limits.pipelineBytes });

type Part = { term: Term; reference?: Reference };

/** Substitutes `${…}` in parsed values. A variable of the event becomes an expression, so its text stays data. */
export class Scope {
  /** A value that only the translation can use depends on the matrix, so each entry needs its own stage. */
  needsMatrixValues = false;
  private readonly provided: Set<string>;

  constructor(
    presets: PresetName[],
    /** The workflow's own variables, such as its matrix. */
    readonly own: Map<string, Term>,
    private readonly budget: Budget,
  ) {
    const builtIn = presets.includes("drone") ? BUILT_IN_VARIABLES : [];
    this.provided = new Set([...presets.flatMap((preset) => Object.keys(PRESETS[preset])), ...builtIn]);
  }

  variable(name: string, where: Written, offset: number, hasDefault = false): Term {
    const term = this.own.get(name) ?? (this.provided.has(name) ? { expression: member("env", name) } : undefined);
    if (term === undefined && !hasDefault && !where.origin.isFull("warning")) {
      const hint = where.hint(name, this.provided) || `; for a variable of the step, write "$\${${name}}"`;
      where.warn(`${name} has no value when the file is read, so it is empty${hint}`, { offset });
    }
    return term ?? "";
  }

  /** Native text. With `isScript`, an error at a variable says how to leave it to the shell. */
  text(written: Written, isScript = false): Placed | undefined {
    const source = written.text();
    if (source === undefined) return undefined;
    const marks: Mark[] = [];
    let [native, plain] = ["", ""];
    for (const { term, reference } of this.parts(source, written, 0)) {
      if (typeof term === "string") plain += term;
      else {
        native += escapeText(plain);
        plain = "";
        const advice = isScript ? `"$\${${reference?.name}}" leaves it to the shell` : undefined;
        marks.push([native.length, reference?.at ?? 0, advice]);
        native += embed(term.expression);
      }
    }
    return new Placed(native + escapeText(plain), written, marks);
  }

  /** The value as one term. `source` may be a part of it, which starts at `offset`. */
  term(written: Written, source: string = written.text() ?? "", offset = 0): Term {
    return joinTerms(this.parts(source, written, offset).map(({ term }) => term));
  }

  /** The same place with its variables filled in, for a value that shapes the translation. */
  fixed(written: Written): Written {
    if (typeof written.value !== "string") return written;
    const term = this.term(written);
    if (typeof term !== "string") {
      if (/\benv\./.test(term.expression)) written.error(`"${written.key}" cannot depend on the event`);
      else this.needsMatrixValues = true;
    }
    return new Written(typeof term === "string" ? term : undefined, written.origin, written.path);
  }

  private parts(source: string, where: Written, offset: number): Part[] {
    if (!source.includes("$")) return [{ term: source }];
    try {
      return parseReferences(source).map((piece) =>
        typeof piece === "string" ? { term: piece } : { term: this.resolve(piece, where, offset), reference: piece },
      );
    } catch (error) {
      if (!(error instanceof SubstitutionError)) throw error;
      where.error(error.message, { offset: offset + error.at });
      return [{ term: "invalid" }];
    }
  }

  private resolve({ at, name, operator, args }: Reference, where: Written, offset: number): Term {
    const spend = (term: Term): Term => {
      this.budget.left -= typeof term === "string" ? term.length : term.expression.length;
      if (this.budget.left < 0) throw new SubstitutionError("substitution expands this file past the size limit", at);
      return term;
    };
    const subject = spend(this.variable(name, where, offset + at, /^:?[-=]$/.test(operator ?? "")));
    const operation = OPERATIONS[operator ?? ""];
    if (!operation) return subject;
    if (operator?.endsWith("?"))
      where.warn(`"${operator}" does not stop the run when ${name} is empty`, { offset: offset + at });
    const termOf = (piece: Piece): Term => (typeof piece === "string" ? piece : this.resolve(piece, where, offset));
    const terms = args.map((pieces) => joinTerms(pieces.map(termOf)));
    try {
      const expression = operation(expressionOf(subject), terms);
      return spend(
        [subject, ...terms].every((term) => typeof term === "string") ? calculate(expression) : { expression },
      );
    } catch (error) {
      if (error instanceof Unsupported && terms.some((term) => /^matrix\b/.test(expressionOf(term)))) {
        this.needsMatrixValues = true;
        return "";
      }
      if (error instanceof Unsupported || error instanceof EvaluationError)
        throw new SubstitutionError(error.message, at);
      throw error;
    }
  }
}

function joinTerms(terms: Term[]): Term {
  if (terms.every((term) => typeof term === "string")) return terms.join("");
  return terms.length === 1 ? (terms[0] ?? "") : { expression: `(${terms.map(expressionOf).join(" + ")})` };
}

function calculate(source: string): string {
  const { expression, problems } = parseExpression(source);
  if (!expression) throw new Unsupported(problems[0]?.message);
  return toText(evaluate(expression, { root: () => undefined }));
}
