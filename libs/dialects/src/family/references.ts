/** Reads the `${…}` of Drone's envsubst, which Woodpecker and Crow share. `$NAME` is left to the shell. */

const DEEPEST = 8;
const NAME = /[\p{L}\p{N}_]+/uy;
const OPERATOR = /:?[-=+?]|##?|%%?|\/[/#%]?|\^\^?|,,?|:/y;

export type Piece = string | Reference;

export interface Reference {
  at: number;
  name: string;
  /** `length` for `${#NAME}`. */
  operator?: string;
  args: Piece[][];
}

export class SubstitutionError extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

/** Throws `SubstitutionError`. */
export const parseReferences = (text: string): Piece[] => new Reader(text).pieces("", 0);

class Reader {
  private position = 0;

  constructor(private readonly text: string) {}

  /** Reads up to one of `stops`. Where `escapes` is set, a backslash takes the meaning from those characters. */
  pieces(stops: string, depth: number, escapes = ""): Piece[] {
    const pieces: Piece[] = [];
    let plain = "";
    while (this.position < this.text.length) {
      const [character, next] = [this.text.charAt(this.position), this.text.charAt(this.position + 1)];
      if (stops.includes(character)) break;
      if (character === "$" && next === "{") {
        pieces.push(plain, this.reference(depth + 1));
        plain = "";
        continue;
      }
      const isEscape = character + next === "$$" || (character === "\\" && next !== "" && escapes.includes(next));
      plain += isEscape ? next : character;
      this.position += isEscape ? 2 : 1;
    }
    return [...pieces, plain].filter((piece) => piece !== "");
  }

  private reference(depth: number): Reference {
    const at = this.position;
    const fail = (why: string): never => {
      throw new SubstitutionError(`${why}; to leave it to the shell, write "$\${"`, at);
    };
    if (depth > DEEPEST) fail(`"\${" is nested deeper than ${DEEPEST} levels`);
    this.position += 2;
    const isLength = this.take("#");
    const name = this.match(NAME) ?? fail('"${" must be followed by the name of a variable');
    const operator = isLength ? "length" : this.match(OPERATOR);
    const args = this.arguments(operator, depth);
    if (!this.take("}")) fail(`"\${${name.slice(0, 100)}" needs a "}", or one of the string operations`);
    return { at, name, operator, args };
  }

  private arguments(operator: string | undefined, depth: number): Piece[][] {
    if (operator === undefined || /^(?:length|[,^]+)$/.test(operator)) return [];
    const separator = operator === ":" || operator.startsWith("/") ? operator.charAt(0) : "";
    const escapes = separator === "/" ? "/\\" : "";
    const first = this.pieces(`}${separator}`, depth, escapes);
    return separator && this.take(separator) ? [first, this.pieces("}", depth, escapes)] : [first];
  }

  private take(character: string): boolean {
    const isNext = this.text[this.position] === character;
    if (isNext) this.position += 1;
    return isNext;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }
}
