export { isNumber, isTruthy, toText } from "./coerce.ts";
export {
  evaluate,
  evaluateTemplate,
  Lazy,
  memberOf,
  plain,
  renderTemplate,
  type Scope,
  type Value,
} from "./evaluate.ts";
export { STATUS_FUNCTIONS } from "./functions.ts";
export { classRegex, compileGlob, escapeRegex } from "./glob.ts";
export {
  isWithin,
  nodesIn,
  type Origin,
  originOf,
  pathOf,
  type Reference,
  referencesIn,
  widestOrigin,
} from "./origin.ts";
export { parseExpression, parseTemplate } from "./parse.ts";
export { compileRegex, MAX_WORK as MAX_REGEX_WORK } from "./regex.ts";
export { programArgument } from "./shell/commands.ts";
export { assembleScript, type ScriptPart, type Shell } from "./shell/script.ts";
export {
  EvaluationError,
  type Expression,
  expressionsIn,
  literalOf,
  type SyntaxProblem,
  type Template,
} from "./syntax.ts";
