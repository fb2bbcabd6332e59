import { checkLength, MAX_TEXT_LENGTH } from "./coerce.ts";
import { matchesIn } from "./regex-search.ts";
import { EvaluationError } from "./syntax.ts";
import { placesOf } from "./text-search.ts";

const MOST_PIECES = 1_000_000;
const MOST_GROUP_REFERENCES = 1000;
const PIECES_PER_JOIN = 4096;

/** Joins as it goes, as millions of small pieces take many times the memory of their text. */
class TextBuilder {
  private joined = "";
  private pieces: string[] = [];
  private length = 0;

  add(piece: string): void {
    if (piece === "") return;
    this.length += piece.length;
    checkLength(this.length);
    if (this.pieces.push(piece) < PIECES_PER_JOIN) return;
    this.joined += this.pieces.join("");
    this.pieces = [];
  }

  endWith(piece: string): string {
    this.add(piece);
    return this.joined + this.pieces.join("");
  }
}

export function replaceText(text: string, old: string, replacement: string): string {
  const result = new TextBuilder();
  if (old === "") {
    for (const character of text) result.add(replacement + character);
    return result.endWith(replacement);
  }
  let copied = 0;
  for (const place of placesOf(text, old)) {
    if (place < copied) continue;
    result.add(text.slice(copied, place));
    result.add(replacement);
    copied = place + old.length;
  }
  return result.endWith(text.slice(copied));
}

export function replaceMatches(text: string, pattern: string, replacement: string, most: number): string {
  const { references, end } = parseReplacement(replacement);
  const readsGroups = references.some(({ group }) => group > 0);
  const result = new TextBuilder();
  let [copied, count] = [0, 0];
  for (const matcher of matchesIn(text, pattern, readsGroups)) {
    count += 1;
    // Empty groups add nothing to the result, so its limit does not bound them.
    if (count * references.length > MAX_TEXT_LENGTH)
      throw new EvaluationError(`the replacement would be given more than the limit of ${MAX_TEXT_LENGTH} groups`);
    result.add(text.slice(copied, matcher.start()));
    for (const { before, group } of references) {
      if (group > matcher.groupCount()) throw new EvaluationError("the replacement names a missing group");
      result.add(before);
      result.add(matcher.group(group) ?? "");
    }
    result.add(end);
    copied = matcher.end();
    if (count === most) break;
  }
  return result.endWith(text.slice(copied));
}

/** `$1` stands for a group, and a backslash makes the next character plain. */
function parseReplacement(replacement: string): { references: { before: string; group: number }[]; end: string } {
  const references: { before: string; group: number }[] = [];
  let [plain, copied] = [new TextBuilder(), 0];
  for (const { index, 1: escaped, 2: group } of replacement.matchAll(/\\(.)|\$(\d)/gs)) {
    plain.add(replacement.slice(copied, index));
    copied = index + 2;
    if (escaped !== undefined) plain.add(escaped);
    else {
      if (references.push({ before: plain.endWith(""), group: Number(group) }) > MOST_GROUP_REFERENCES)
        throw new EvaluationError(`a replacement may name groups at most ${MOST_GROUP_REFERENCES} times`);
      plain = new TextBuilder();
    }
  }
  return { references, end: plain.endWith(replacement.slice(copied)) };
}

/** As in Java: a positive `limit` is the most pieces, and 0 drops the empty ones at the end. */
export function split(text: string, pattern: string, limit: number): string[] {
  const pieces: string[] = [];
  let copied = 0;
  for (const matcher of matchesIn(text, pattern)) {
    if (pieces.length === limit - 1) break;
    if (matcher.end() === 0) continue;
    if (pieces.push(text.slice(copied, matcher.start())) > MOST_PIECES)
      throw new EvaluationError(`split() would give more than the limit of ${MOST_PIECES} pieces`);
    copied = matcher.end();
  }
  pieces.push(text.slice(copied));
  if (limit === 0 && text !== "") while (pieces.at(-1) === "") pieces.pop();
  return pieces;
}
