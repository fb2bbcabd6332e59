import { compileRegex } from "./regex.ts";

const TOKEN = /\\.|\[[!^]?(?:\\.|[^\]\\]){1,100}\]|(?<=^|[/{,])\*\*\/|\/\*\*(?=$|[,}])|^\*\*$|\*+|./gsu;

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** A test for whole texts by Go's doublestar rules: `*`, `?`, `[a-z]`, `{a,b}`, and `**` as a whole segment. */
export function compileGlob(glob: string): (text: string) => boolean {
  if (!/[*?[{\\]/.test(glob)) return (text) => text === glob;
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
  const regex = compileRegex(`(?s)${glob.replace(TOKEN, translate)}`);
  return (text) => regex.matches(text);
}

/** A glob's `[…]` as a regular expression's. */
export const classRegex = (token: string): string =>
  `[${token
    .slice(1)
    .replace(/^!/, "^")
    .replace(/\\(\w)|\[/g, (_, letter?: string) => letter ?? "\\[")}`;
