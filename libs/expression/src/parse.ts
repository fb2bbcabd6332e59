import { ParseError, Parser } from "./parser.ts";
import type { Expression, SyntaxProblem, Template } from "./syntax.ts";

/** Splits text at its `<+ … >` and `${{ … }}`. An expression with a fault is reported and left out. */
export function parseTemplate(text: string): { template: Template; problems: SyntaxProblem[] } {
  const opener = /<\+|\$\{\{/g;
  const lastAngle = text.lastIndexOf(">");
  const template: Template = [];
  const problems: SyntaxProblem[] = [];
  let copied = 0;
  for (let found = opener.exec(text); found; found = opener.exec(text)) {
    // As in Harness, a "<+" that nothing closes is plain text.
    if (found[0] === "<+" && found.index > lastAngle) continue;
    if (found.index > copied) template.push(text.slice(copied, found.index));
    const parser = new Parser(text, found.index);
    try {
      template.push(parser.delimited());
      problems.push(...parser.warnings);
    } catch (error) {
      problems.push(problemOf(error));
    }
    copied = opener.lastIndex = parser.position;
  }
  if (copied < text.length) template.push(text.slice(copied));
  return { template, problems };
}

/** Parses text that is one expression, with or without delimiters, such as the value of `if:`. */
export function parseExpression(text: string): { expression?: Expression; problems: SyntaxProblem[] } {
  const parser = new Parser(text, 0);
  try {
    return { expression: parser.whole(), problems: [] };
  } catch (error) {
    const [misreadAngle] = parser.warnings;
    return { problems: [misreadAngle ? { ...misreadAngle, severity: "error" } : problemOf(error)] };
  }
}

function problemOf(error: unknown): SyntaxProblem {
  if (!(error instanceof ParseError)) throw error;
  return { at: error.at, message: error.message, severity: "error" };
}
