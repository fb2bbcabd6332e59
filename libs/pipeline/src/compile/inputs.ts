import { isWithin, type Origin, toText } from "@switchyard/expression";
import type { Json, JsonObject } from "@switchyard/values";
import { fitInput, isLimited, namesCredential } from "../inputs.ts";
import type { Data, Input } from "../plan.ts";
import type { InputDocument } from "../schema/parts.ts";
import { cannotChoose } from "./references.ts";
import type { Site, Written } from "./site.ts";
import { compileData, regexProblem } from "./text.ts";

/** To compile a pattern costs about as much as to test this many characters with it. */
const COMPILING_AS_CHARACTERS = 50;

/** Who can set the inputs besides their defaults. */
export type InputSource = "caller" | "nobody" | "unknown" | Written<JsonObject>;

/** Declares inputs on top of `inherited`. A default sees the inputs that were declared before it. */
export function withInputs(
  declared: Record<string, InputDocument> = {},
  site: Site,
  source: InputSource,
  inherited: ReadonlyMap<string, Input> = new Map(),
): Site {
  const inputs = new Map(inherited);
  const inner = site.bind({ inputs });
  for (const [name, document] of Object.entries(declared)) {
    inputs.set(name, compileInput(name, document, inner.in("inputs", name), source));
  }
  if (typeof source === "object") {
    for (const name of Object.keys(source.value).filter((each) => !Object.hasOwn(declared, each))) {
      source.site
        .in(name)
        .error(`the template has no input "${name}"${site.hint(name, Object.keys(declared))}`, { atKey: true });
    }
  }
  return inner;
}

function compileInput(name: string, document: InputDocument, site: Site, source: InputSource): Input {
  site.ignore(document, {
    mask: 'only an input of type "secret" is hidden',
    items: "the items of a list are not checked",
  });
  const patternProblem = document.pattern === undefined ? undefined : regexProblem(document.pattern, site);
  if (patternProblem) site.in("pattern").error(patternProblem);
  const input: Input = {
    name,
    type: document.type ?? "string",
    description: document.description === undefined ? undefined : toText(document.description),
    required: document.required ?? false,
    enum: (document.enum ?? document.options)?.flatMap((choice) => [choice]),
    pattern: patternProblem ? undefined : document.pattern,
    connectorTypes: document.oneof,
    isOpen: source === "caller",
    origin: "file",
  };
  if (input.type === "choice" && !input.enum) site.missing('an input of type "choice" needs "options"');

  const given = typeof source === "object" && Object.hasOwn(source.value, name) ? source.value[name] : undefined;
  const isGiven = typeof source === "object" && given !== undefined && given !== null;
  const [value, place] = isGiven ? [given, source.site.in(name)] : [document.default, site.in("default")];
  if (value !== undefined && value !== null) input.written = compileWritten(input, compileData(value, place), place);
  else if (input.required && source !== "caller" && source !== "unknown") {
    (typeof source === "object" ? source.site : site).error(`input "${name}" is required`, { atKey: true });
  }
  input.origin = originOfInput(input);
  return input;
}

function compileWritten(input: Input, data: Data, site: Site): Data {
  if (data.kind === "constant" && data.value !== "") checkConstant(input, data.value, site);
  if (namesCredential(input) && data.origin === "outside" && !isLimited(input))
    site.error(cannotChoose(`a ${input.type}`));
  return data;
}

function checkConstant(input: Input, value: Json, site: Site): void {
  const { budget } = site.compilation;
  const parts = input.pattern === undefined ? undefined : budget.regexes.get(input.pattern)?.parts;
  if (parts) budget.patternWork -= parts * (toText(value).length + COMPILING_AS_CHARACTERS);
  const fitted =
    parts && budget.patternWork < 0
      ? { problem: "the file's inputs and their patterns together are past the size limit" }
      : fitInput(input, value);
  if ("problem" in fitted) site.error(fitted.problem);
}

function originOfInput(input: Input): Origin {
  const written = input.written?.origin ?? "file";
  if (input.type === "secret" || written === "secret") return "secret";
  if (!input.isOpen && isWithin(written, "limited")) return written;
  const isBounded = isLimited(input) || ["number", "boolean", "duration", "connector"].includes(input.type);
  return isBounded ? "limited" : "outside";
}
