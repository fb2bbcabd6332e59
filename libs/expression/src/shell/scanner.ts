import { HOLE, isBeforeCommand, judgeCommand, type Word } from "./commands.ts";

const MAX_NESTING = 64;

const BLANKS = /(?:[ \t]|\\\n)*/y;
const SEPARATOR = /;;&?|;&|&&|\|\||\|&|[;&|]/y;
const REDIRECTION = /\d*(?:<<<|<<-?|&>>?|>>|[<>][&|]?)(?!\()/y;
const BLOCK_START = /^(?:\{|if|for|while|until)$/;
const BLOCK_END = /^(?:\}|fi|done)$/;
const WORD_END = /[ \t\n;&|<>()]/;
/** After `${`: a name, then an operator whose right side is a plain word. Offsets and subscripts are arithmetic. */
const WORD_EXPANSION = /(?:\w+|[@*])(?::?[-=+?]|[#%/])/y;

const UP_TO_BACKTICK = /[^`\\]*(?:\\.?[^`\\]*)*/sy;

export type Quoting = "none" | "double" | "single" | "ansi";

export interface Placement {
  quoting: Quoting;
  /** The script's last character before the hole is a `$` or `\` that would swallow the reference. */
  dangling?: "$" | "\\";
  /** Set where no reference is safe: a phrase that names the place. */
  unsafeIn?: string;
  /** Set where the reference is safe from the shell, but the command may run its value. */
  riskyIn?: string;
}

interface Pipeline {
  from: number;
  runsInput?: string;
}

interface HereDocument {
  delimiter: string;
  isQuoted: boolean;
  stripsTabs: boolean;
  pipeline: Pipeline;
}

/** Reads as much of sh and bash as it takes to know what surrounds each hole. */
export class ShellScanner {
  private readonly placements: Placement[] = [];
  private pendingDocuments: HereDocument[] = [];
  private position = 0;
  /** Inside a here-document or a `${…}`, where shells disagree on what a quote means. */
  private murk = 0;

  constructor(
    private readonly text: string,
    private nesting = 0,
  ) {}

  scan(): Placement[] {
    this.commands(undefined);
    return this.placements;
  }

  private commands(closer: string | undefined): void {
    let words: Word[] = [];
    let pipeline: Pipeline = { from: this.placements.length };
    const blockStarts: number[] = [];
    let openCases = 0;
    let inPatterns = false;
    const endCommand = (separator: string): void => {
      const { code, risky, runsInput } = judgeCommand(words);
      for (const { word, place } of risky)
        for (const each of this.placements.slice(word.from, word.to)) each.riskyIn = place;
      // All that a block prints goes down the pipe after it.
      for (const { text, from } of words.slice(0, words[0] && isBeforeCommand(words[0]) ? 2 : 1)) {
        if (BLOCK_START.test(text)) blockStarts.push(from);
        else if (BLOCK_END.test(text)) pipeline.from = blockStarts.pop() ?? pipeline.from;
      }
      for (const { word, place } of code) this.condemn(word.from, word.to, place);
      if (runsInput) {
        pipeline.runsInput = runsInput;
        this.condemn(pipeline.from, this.placements.length, `the code given to "${runsInput}"`);
        pipeline.from = this.placements.length;
      }
      const continues = separator === "|" || separator === "|&" || (separator === "\n" && words.length === 0);
      if (!continues) pipeline = { from: this.placements.length };
      if (/^;[;&]/.test(separator)) inPatterns = openCases > 0;
      words = [];
    };
    let command: string | undefined;
    for (this.match(BLANKS); this.position < this.text.length; this.match(BLANKS)) {
      if (words.length === 0) command = undefined;
      const character = this.text.charAt(this.position);
      const inTest = command === "[[" && words.at(-1)?.text !== "]]";
      if (character === "#") this.verbatim(this.endOfLine(), undefined);
      else if (character === "\n") {
        this.position += 1;
        if (!inTest) endCommand("\n");
        this.hereDocuments();
      } else if ((inTest || inPatterns) && WORD_END.test(character)) {
        this.position += 1;
        if (character === ")") inPatterns = false;
      } else if (character === closer) break;
      else if (this.take("((")) this.arithmetic("(", ")", 2);
      else if (this.take("(")) {
        endCommand("(");
        this.nested(() => this.commands(")"));
      } else if (this.take(")")) endCommand(")");
      else if (!this.redirection(pipeline, closer)) {
        const separator = this.match(SEPARATOR);
        if (separator) {
          endCommand(separator);
          continue;
        }
        const word = this.word(closer);
        if (word.text === "esac" && words.length === 0 && openCases > 0)
          [openCases, inPatterns] = [openCases - 1, false];
        else if (command === "case" && word.text === "in") [openCases, inPatterns, words] = [openCases + 1, true, []];
        else if (command === "function" && word.text === "{") words = [];
        else if (!inPatterns) {
          words.push(word);
          if (command === undefined && !isBeforeCommand(word)) command = word.text;
        }
      }
    }
    endCommand("");
    this.position += 1;
  }

  private redirection(pipeline: Pipeline, closer: string | undefined): boolean {
    const operator = this.match(REDIRECTION);
    if (!operator) return false;
    this.match(BLANKS);
    const start = this.position;
    const target = this.word(closer);
    if (/^\d*<<-?$/.test(operator)) {
      this.condemn(target.from, target.to, "a here-document's delimiter");
      const isQuoted = /['"\\]/.test(this.text.slice(start, this.position));
      this.pendingDocuments.push({ delimiter: target.text, isQuoted, stripsTabs: operator.endsWith("-"), pipeline });
    }
    // bash expands the word after ">&" a second time.
    if (operator.endsWith(">&")) this.condemn(target.from, target.to, 'the target of ">&"');
    return true;
  }

  private word(closer: string | undefined): Word {
    const from = this.placements.length;
    let text = "";
    let last = "";
    while (this.position < this.text.length) {
      const character = this.text.charAt(this.position);
      if (this.take("<(") || this.take(">(")) this.nested(() => this.commands(")"));
      else if (last === "=" && this.take("(")) this.nested(() => this.arrayItems());
      else if (character === closer || WORD_END.test(character)) break;
      else text += this.unquoted();
      last = character;
    }
    return { text, from, to: this.placements.length };
  }

  private arrayItems(): void {
    // After an operator here, bash drops the line and runs the next. On one line, "=(a|b)" may be a regular expression.
    let hasOperator = false;
    while (this.position < this.text.length && !this.take(")")) {
      const character = this.text.charAt(this.position);
      if (character === "#") this.verbatim(this.endOfLine(), undefined);
      else if (this.take("<(") || this.take(">(")) this.nested(() => this.commands(")"));
      else if (";&<>".includes(character) || (hasOperator && character === "\n"))
        this.verbatim(this.text.length, "a script with a malformed array");
      else if (WORD_END.test(character)) {
        hasOperator ||= "|(".includes(character);
        this.position += 1;
      } else if (this.take("[")) this.arithmetic("[", "]", 1);
      else this.word(undefined);
    }
  }

  /** One character, quoted string or expansion outside quotes. Gives its literal text. */
  private unquoted(): string {
    if (this.take("$'")) return this.singleQuoted("ansi");
    if (this.take("'")) return this.singleQuoted("single");
    return this.take('"') ? this.doubleQuoted() : this.expandable("none");
  }

  private singleQuoted(quoting: "single" | "ansi"): string {
    const start = this.position;
    while (this.position < this.text.length && !this.take("'")) {
      if (quoting === "ansi" && this.text[this.position] === "\\") this.escaped(quoting);
      else if (this.take(HOLE)) this.placements.push({ quoting });
      else this.position += 1;
    }
    return this.text.slice(start, this.position - 1);
  }

  private doubleQuoted(): string {
    let text = "";
    while (this.position < this.text.length && !this.take('"')) text += this.expandable("double");
    return text;
  }

  private expandable(quoting: Quoting): string {
    const character = this.text.charAt(this.position);
    if (character === "\\") return this.escaped(quoting);
    if (this.take(`$${HOLE}`)) return this.hole({ quoting, dangling: "$" });
    if (this.take(HOLE)) return this.hole({ quoting });
    if (this.take("$((")) this.arithmetic("(", ")", 2);
    else if (this.take("$[")) this.arithmetic("[", "]", 1);
    else if (this.take("$(")) this.nested(() => this.commands(")"));
    else if (this.take("`")) this.nested(() => this.backticks(quoting));
    else if (this.take("${")) this.nested(() => this.parameter(quoting));
    else if (!this.take("$$")) this.position += 1;
    return character;
  }

  /** The shell takes one layer of backslashes off the text between backticks, and then reads it as a script. */
  private backticks(outer: Quoting): void {
    const written = this.match(UP_TO_BACKTICK);
    this.position += 1;
    const escapes = outer === "double" ? /\\([\\`$"])/g : /\\([\\`$])/g;
    const isUnclear = this.murk > 0 && written.includes('\\"');
    for (const placement of new ShellScanner(written.replace(escapes, "$1"), this.nesting).scan()) {
      if (isUnclear || placement.dangling) placement.unsafeIn ??= 'backticks that hold a backslash or a lone "$"';
      this.placements.push(placement);
    }
  }

  private escaped(quoting: Quoting): string {
    const character = this.text.charAt(this.position + 1);
    this.position += 2;
    return character === HOLE ? this.hole({ quoting, dangling: "\\" }) : character.replace("\n", "");
  }

  private parameter(outer: Quoting): void {
    const from = this.placements.length;
    const takesWord = this.match(WORD_EXPANSION);
    // Inside double quotes, a single quote is an ordinary character here, unless this is a pattern.
    const isQuoted = outer === "double" && !/[#%/]$/.test(takesWord);
    let hasAnsiQuotes = false;
    this.murk += 1;
    while (this.position < this.text.length && !this.take("}")) {
      hasAnsiQuotes ||= this.text.startsWith("$'", this.position);
      if (isQuoted && this.take("'")) continue;
      if (isQuoted && this.take("${")) this.nested(() => this.parameter(outer));
      else this.unquoted();
    }
    if (hasAnsiQuotes) this.condemn(from, this.placements.length, "a ${…} that holds $'…'");
    this.murk -= 1;
    if (!takesWord) this.condemn(from, this.placements.length, "a variable's name, subscript or offset");
  }

  private arithmetic(opener: string, closer: string, open: number): void {
    const from = this.placements.length;
    this.nested(() => {
      for (let depth = open; depth > 0 && this.position < this.text.length; ) {
        if (this.take(opener)) depth += 1;
        else if (this.take(closer)) depth -= 1;
        else this.unquoted();
      }
    });
    this.condemn(from, this.placements.length, "arithmetic");
  }

  private hereDocuments(): void {
    const documents = this.pendingDocuments;
    this.pendingDocuments = [];
    this.murk += 1;
    for (const { delimiter, isQuoted, stripsTabs, pipeline } of documents) {
      const from = this.placements.length;
      while (this.position < this.text.length) {
        const end = this.endOfLine();
        const line = this.text.slice(this.position, end);
        const isLast = (stripsTabs ? line.replace(/^\t+/, "") : line) === delimiter;
        if (isQuoted || isLast) this.verbatim(end, "a quoted here-document");
        else while (this.position < this.text.length && this.text[this.position] !== "\n") this.expandable("double");
        this.position += 1;
        if (isLast) break;
      }
      if (pipeline.runsInput) this.condemn(from, this.placements.length, `the code given to "${pipeline.runsInput}"`);
    }
    this.murk -= 1;
  }

  /** Passes over text in which the shell expands nothing. */
  private verbatim(end: number, unsafeIn: string | undefined): void {
    for (; this.position < end; this.position += 1) {
      if (this.text[this.position] === HOLE) this.placements.push({ quoting: "double", unsafeIn });
    }
  }

  private nested(scan: () => void): void {
    this.nesting += 1;
    if (this.nesting <= MAX_NESTING) scan();
    else this.verbatim(this.text.length, `a script nested deeper than ${MAX_NESTING} levels`);
    this.nesting -= 1;
  }

  private hole(placement: Placement): string {
    this.placements.push(placement);
    return HOLE;
  }

  private condemn(from: number, to: number, place: string): void {
    for (const placement of this.placements.slice(from, to)) placement.unsafeIn ??= place;
  }

  private endOfLine(): number {
    const end = this.text.indexOf("\n", this.position);
    return end === -1 ? this.text.length : end;
  }

  private take(token: string): boolean {
    const isThere = this.text.startsWith(token, this.position);
    if (isThere) this.position += token.length;
    return isThere;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.position += found.length;
    return found;
  }
}
