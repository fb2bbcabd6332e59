// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these are a terminal's codes
import type { LogRecord } from "@switchyard/api";

const MOST_LINES = 500_000;
const MOST_CHARACTERS = 64 * 1024 * 1024;
const LONGEST_SHOWN = 10_000;
const MOST_CODES_CARRIED = 16;

const COLOUR_CODE = /\x1b\[[\d;]*m/g;
// Links and titles, then cursor movements and the like, then what is left of the control characters.
const OTHER_CODE =
  /\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\x1b(?!\[[\d;]*m)(?:\[[0-?]*[ -/]*[@-~]|\([A-Z])?|[\0-\x08\x0b\x0c\x0e-\x1a\x1c-\x1f]/g;
const RESET = /^\x1b\[0*(?:m|;)/;

export interface LogLine extends Pick<LogRecord, "at" | "key" | "attempt"> {
  text: string;
  /** With its colour codes, and those still in force from the lines before. */
  coloured: string;
}

/** What one attempt of one step has left unfinished. Steps that run at once take turns in a log. */
interface Pending {
  codes: string[];
  open?: { line: LogLine; raw: string };
}

/** A log as lines. Past what a browser can hold, it keeps the end. */
export class LogLines {
  readonly lines: LogLine[] = [];
  /** How many lines came before the first that is kept. */
  dropped = 0;
  private characters = 0;
  private readonly pending = new Map<string, Pending>();

  add({ at, key, attempt, text }: Pick<LogRecord, "at" | "key" | "attempt" | "text">): void {
    const state = this.pending.get(`${attempt} ${key}`) ?? { codes: [] };
    this.pending.set(`${attempt} ${key}`, state);
    for (const piece of text.match(/[^\n]*\n|[^\n]+/g) ?? []) {
      const line = state.open?.line ?? { at, key, attempt, text: "", coloured: "" };
      if (!state.open) this.lines.push(line);
      const raw = (state.open?.raw ?? "") + piece;
      this.characters -= line.coloured.length;
      const codes = fill(line, raw, state.codes);
      this.characters += line.coloured.length;
      if (piece.endsWith("\n")) Object.assign(state, { codes, open: undefined });
      else state.open = { line, raw: raw.slice(raw.lastIndexOf("\r", raw.length - 2) + 1).slice(0, LONGEST_SHOWN + 1) };
    }
    if (this.lines.length > MOST_LINES || this.characters > MOST_CHARACTERS) this.dropOldest();
  }

  private dropOldest(): void {
    const gone = this.lines.splice(0, Math.ceil(this.lines.length / 10));
    this.dropped += gone.length;
    for (const { coloured } of gone) this.characters -= coloured.length;
  }
}

/** Gives the colour codes that are in force after the line. */
function fill(line: LogLine, raw: string, before: string[]): string[] {
  // A progress bar writes over itself; a terminal would show the last of it.
  const last = raw.split(/[\r\n]/).findLast((part) => part !== "") ?? "";
  const clean = (
    last.length > LONGEST_SHOWN ? `${last.slice(0, LONGEST_SHOWN)}… (cut; the download has it all)` : last
  ).replace(OTHER_CODE, "");
  line.coloured = before.join("") + clean;
  line.text = clean.replace(COLOUR_CODE, "");
  const codes = [...before, ...(clean.match(COLOUR_CODE) ?? [])];
  const inForce = codes.slice(
    Math.max(
      0,
      codes.findLastIndex((code) => RESET.test(code)),
    ),
  );
  return inForce.filter((code) => !/^\x1b\[0*m/.test(code)).slice(-MOST_CODES_CARRIED);
}
