import { compileRegex, isNumber, MAX_REGEX_WORK, toText } from "@switchyard/expression";
import {
  hintFor,
  isJsonObject,
  isName,
  type Json,
  JsonError,
  type JsonObject,
  NAME_RULE,
  numberFromText,
  parseDuration,
  parseJson,
} from "@switchyard/values";
import type { Input, Plan } from "./plan.ts";

interface InputType {
  expects: string;
  /** Every type also takes its text form, as a command line or an event gives it. */
  convert(value: Json): Json | undefined;
}

const isScalar = (value: Json): boolean => typeof value !== "object" || isNumber(value);
const text: InputType = { expects: "text", convert: (value) => (isScalar(value) ? toText(value) : undefined) };

const storedName = (kind: string): InputType => ({
  expects: `the name of a ${kind} (${NAME_RULE})`,
  convert: (value) => (typeof value === "string" && isName(value) ? value : undefined),
});

const structured = (expects: string, fits: (value: Json) => boolean): InputType => ({
  expects,
  convert(value) {
    try {
      const parsed = typeof value === "string" ? parseJson(value) : value;
      return fits(parsed) ? parsed : undefined;
    } catch (error) {
      if (error instanceof JsonError) return undefined;
      throw error;
    }
  },
});

const TYPES: Record<Input["type"], InputType> = {
  string: text,
  choice: text,
  environment: text,
  number: { expects: "a number", convert: (value) => numberFromText(toText(value).trim()) },
  boolean: structured("true or false", (value) => typeof value === "boolean"),
  array: structured("a list", Array.isArray),
  object: structured("a map", isJsonObject),
  duration: {
    expects: "a duration such as 90s or 1h30m",
    convert: (value) => (parseDuration(toText(value)) === undefined ? undefined : value),
  },
  secret: storedName("secret"),
  connector: storedName("connector"),
};

export const isLimited = (input: Pick<Input, "enum" | "pattern">): boolean =>
  input.enum !== undefined || input.pattern !== undefined;

export const namesCredential = ({ type }: Pick<Input, "type">): boolean => type === "secret" || type === "connector";

/** The value in the input's type, or why it does not fit. The reason never quotes the value. */
export function fitInput(input: Input, given: Json): { value: Json } | { problem: string } {
  const { expects, convert } = TYPES[input.type];
  const value = convert(given);
  if (value === undefined) return { problem: `input "${input.name}" must be ${expects}` };
  const texts = (Array.isArray(value) ? value : [value]).map(toText);
  const choices = input.enum?.map(toText);
  const allowed = new Set(choices);
  if (choices && !texts.every((each) => allowed.has(each))) {
    return { problem: `input "${input.name}" must be one of: ${choices.join(", ")}` };
  }
  if (input.pattern === undefined) return { value };
  const pattern = compileRegex(input.pattern);
  const longest = Math.floor(MAX_REGEX_WORK / pattern.programSize());
  if (texts.reduce((sum, each) => sum + each.length, 0) > longest) {
    return { problem: `input "${input.name}" is too long for its pattern, whose limit is ${longest} characters` };
  }
  if (!texts.every((each) => pattern.matches(each))) {
    return { problem: `input "${input.name}" must match ${input.pattern}` };
  }
  return { value };
}

/** What is wrong with the inputs of a manual start. */
export function checkInputs(plan: Plan, given: JsonObject): { input: string; message: string }[] {
  const names = plan.inputs.map(({ name }) => name);
  const unknown = Object.keys(given)
    .filter((name) => !names.includes(name))
    .map((name) => ({ input: name, message: `unknown input "${name}"${hintFor(name, names)}` }));
  const unfit = plan.inputs.flatMap((input) => {
    const message = problemWith(input, Object.hasOwn(given, input.name) ? (given[input.name] ?? null) : null);
    return message ? [{ input: input.name, message }] : [];
  });
  return [...unknown, ...unfit];
}

function problemWith(input: Input, given: Json): string | undefined {
  if (given === null) return input.required && !input.written ? `input "${input.name}" is required` : undefined;
  if (namesCredential(input) && input.written && !isLimited(input)) {
    const isDefault = input.written.kind === "constant" && input.written.value === given;
    const remedy = `give it "enum" or "pattern" to let a caller choose another ${input.type}`;
    if (!isDefault) return `input "${input.name}" is fixed by its default; ${remedy}`;
  }
  const fitted = fitInput(input, given);
  return "problem" in fitted ? fitted.problem : undefined;
}
