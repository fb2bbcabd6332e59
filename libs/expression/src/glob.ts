import type { RE2JS } from "re2js";
import { checkWork, compileRegex, MAX_WORK } from "./regex.ts";
import { EvaluationError } from "./syntax.ts";

const MAX_GLOBS_LENGTH = 65_536;
/** Starting a test costs about as much as reading this many characters. */
const START_COST = 20;
/** With more, the states that the quicker engine keeps for each glob can take megabytes. */
const FEW_WILDCARDS = 6;
const SPECIAL = /[*?[{\\]/;
const TOKEN = /\\.|\[[!^]?(?:\\.|[^\]\\]){1,100}\]|(?<=^|[/{,])\*\*\/|\/\*\*(?=$|[,}])|^\*\*$|\*+|./gsu;

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** A test for whole texts by Go's doublestar rules: `*`, `?`, `[a-z]`, `{a,b}`, and `**` as a whole segment. */
export const compileGlob = (glob: string): ((text: string) => boolean) => compileGlobs([glob]);

/** A test for any of the globs. They and the texts can both come from an event, so all its uses share a limit. */
export function compileGlobs(globs: string[]): (text: string) => boolean {
  const plain = new Set(globs.filter((glob) => !SPECIAL.test(glob)));
  const wild = globs.filter((glob) => !plain.has(glob));
  if (wild.reduce((sum, glob) => sum + glob.length, 0) > MAX_GLOBS_LENGTH)
    throw new EvaluationError(`globs with wildcards may have at most ${MAX_GLOBS_LENGTH} characters together`);
  const tests = wild.map((glob) => ({ regex: regexOf(glob), wildcards: glob.match(/\*+|[?[{]/g)?.length ?? 1 }));
  let work = 0;
  return (text) =>
    plain.has(text) ||
    tests.some(({ regex, wildcards }) => {
      checkWork(text.length, regex.programSize());
      work += wildcards * (text.length + START_COST);
      if (work <= MAX_WORK) return wildcards <= FEW_WILDCARDS ? regex.matches(text) : regex.matcher(text).matches();
      throw new EvaluationError(`the globs' wildcards times the length of the texts is past the limit of ${MAX_WORK}`);
    });
}

function regexOf(glob: string): RE2JS {
  const hasChoices = glob.split("{").length === glob.split("}").length;
  let depth = 0;
  const translate = (token: string): string => {
    if (token === "**/") return "(?:.*/)?";
    if (token === "/**") return "(?:/.*)?";
    if (token.startsWith("*")) return glob === "**" ? ".*" : "[^/]*";
    if (token === "?") return "[^/]";
    if (token.length > 2 && token.startsWith("[")) return classRegex(token);
    if (token === "{" && hasChoices) depth += 1;
    else if (token === "}" && depth > 0) depth -= 1;
    else return token === "," && depth > 0 ? "|" : escapeRegex(token.replace(/^\\(?=.)/s, ""));
    return token === "{" ? "(?:" : ")";
  };
  return compileRegex(`(?s)${glob.replace(TOKEN, translate)}`);
}

/** A glob's `[…]` as a regular expression's. */
export const classRegex = (token: string): string =>
  `[${token
    .slice(1)
    .replace(/^!/, "^")
    .replace(/\\(\w)|\[/g, (_, letter?: string) => letter ?? "\\[")}`;
