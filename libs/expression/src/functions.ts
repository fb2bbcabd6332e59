import { type Json, JsonError, parseJson } from "@switchyard/values";
import { checkLength, joinTexts, toJsonText, toText } from "./coerce.ts";
import { compileGlobs } from "./glob.ts";
import { EvaluationError } from "./syntax.ts";
import { indexIn } from "./text-search.ts";

export interface Callable {
  /** The least and the most arguments. */
  arity: [number, number];
  apply(...args: Json[]): Json;
}

const MANY = Number.POSITIVE_INFINITY;
const folded = (value: Json): string => toText(value).toLowerCase();

/** A written list can hold one large value many times, so its texts together have the limit of one. */
function textsOf(value: Json): string[] {
  let length = 0;
  return (Array.isArray(value) ? value : [value]).map((item) => {
    const text = toText(item);
    length += text.length;
    checkLength(length);
    return text;
  });
}

const matchingAny = (globs: Json[]): ((text: string) => boolean) => compileGlobs(globs.flatMap(textsOf));

/** Those of GitHub Actions, whose three tests ignore case, and two for globs. */
export const FUNCTIONS = new Map<string, Callable>(
  Object.entries({
    contains: {
      arity: [2, 2],
      apply: (whole, part) =>
        Array.isArray(whole)
          ? textsOf(whole).map(folded).includes(folded(part))
          : indexIn(folded(whole), folded(part)) >= 0,
    },
    startsWith: { arity: [2, 2], apply: (text, start) => folded(text).startsWith(folded(start)) },
    endsWith: { arity: [2, 2], apply: (text, end) => folded(text).endsWith(folded(end)) },
    format: { arity: [1, MANY], apply: format },
    join: {
      arity: [1, 2],
      apply: (list, separator = ",") =>
        Array.isArray(list) ? joinTexts(textsOf(list), toText(separator)) : toText(list),
    },
    toJSON: { arity: [1, 1], apply: (value) => toJsonText(value, 2) },
    glob: { arity: [2, MANY], apply: (values, ...globs) => textsOf(values).some(matchingAny(globs)) },
    globAll: { arity: [2, MANY], apply: (values, ...globs) => textsOf(values).every(matchingAny(globs)) },
    fromJSON: { arity: [1, 1], apply: fromJson },
  } satisfies Record<string, Callable>),
);

export const STATUS_FUNCTIONS = ["success", "failure", "always", "cancelled"];

/** Functions that only the scope can answer, with their arity. */
export const SCOPE_FUNCTIONS = new Map<string, [number, number]>([
  ...STATUS_FUNCTIONS.map((name): [string, [number, number]] => [name, [0, 0]]),
  ["hashFiles", [1, MANY]],
]);

/** Function names ignore case. */
export function functionName(written: string): string {
  const names = [...FUNCTIONS.keys(), ...SCOPE_FUNCTIONS.keys()];
  return names.find((name) => name.toLowerCase() === written.toLowerCase()) ?? written;
}

function format(pattern: Json, ...args: Json[]): string {
  const texts = args.map(toText);
  let length = 0;
  return toText(pattern).replace(/\{\{|\}\}|\{(\d{1,4})\}/g, (brace, index: string | undefined) => {
    const text = index === undefined ? brace.slice(1) : texts[Number(index)];
    if (text === undefined) throw new EvaluationError(`format() has no argument for {${index}}`);
    length += text.length;
    checkLength(length);
    return text;
  });
}

function fromJson(value: Json): Json {
  if (typeof value !== "string") return value;
  try {
    return parseJson(value);
  } catch (error) {
    if (error instanceof JsonError) throw new EvaluationError("fromJSON() was given text that is not valid JSON");
    throw error;
  }
}
