import { Composer, CST, type Document, Lexer, LineCounter, Parser } from "yaml";
import { MAX_DEPTH, TOO_DEEP } from "./tree.ts";

/** The parser's stack also holds the document and the value in hand. */
const DEEPEST_STACK = MAX_DEPTH + 3;
const MOST_STRAY_TOKENS = 200;
/** These cost next to nothing, or only announce the next token. */
const UNCOUNTED = new Set(["space", "scalar", "doc-mode"]);

export interface Parsed {
  documents: Document.Parsed[];
  lines: LineCounter;
  /** The limit at which reading stopped, which leaves the last document cut short. */
  refusal?: { message: string; offset: number };
}

/** One check reads the same text for its templates, its dialect and its content. */
let latest: { text: string; mostTokens: number; parsed: Parsed } | undefined;

/** A token takes hundreds of bytes to hold, so a file of tiny ones is stopped while it is read. */
export function parseYaml(text: string, mostTokens: number): Parsed {
  if (latest?.text === text && latest.mostTokens === mostTokens) return latest.parsed;
  latest = undefined;
  const parsed: Parsed = { documents: [], lines: new LineCounter() };
  const { stackTraceLimit } = Error;
  // The library makes an Error of each fault.
  Error.stackTraceLimit = 0;
  try {
    // Its own check for repeated keys takes quadratic time.
    const composer = new Composer({ uniqueKeys: false, prettyErrors: false });
    for (const document of composer.compose(tokensOf(text, mostTokens, parsed))) parsed.documents.push(document);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  latest = { text, mostTokens, parsed };
  return parsed;
}

function* tokensOf(text: string, mostTokens: number, parsed: Parsed): Generator<CST.Token> {
  const parser = new Parser(parsed.lines.addNewLine);
  parsed.lines.addNewLine(0);
  let [count, strays] = [0, 0];
  for (const lexeme of new Lexer().lex(text)) {
    if (!UNCOUNTED.has(CST.tokenType(lexeme) ?? "")) count += 1;
    if (count > mostTokens || parser.stack.length > DEEPEST_STACK) {
      const tooMany = `the file has more than the limit of ${mostTokens} values, marks and lines`;
      parsed.refusal = { message: count > mostTokens ? tooMany : TOO_DEEP, offset: parser.offset };
      break;
    }
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") strays += 1;
    }
    if (strays > MOST_STRAY_TOKENS) break;
  }
  yield* parser.end();
}
