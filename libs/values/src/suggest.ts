import { distance } from "fastest-levenshtein";

const LONGEST_COMPARED = 100;

const simplified = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, "");

/** The known word that `word` is probably a slip for. Case, `-` and `_` count for nothing. */
export function closestWord(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  const plain = simplified(word);
  let best: string | undefined;
  let bestDistance = Math.min(2, Math.floor(plain.length / 3)) + 1;
  for (const candidate of known) {
    const other = simplified(candidate);
    const apart = isSwapOfNeighbours(plain, other) ? 1 : distance(plain, other);
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** The end of a message about an unknown word: a suggestion, else the choices when they are few, else nothing. */
export function hintFor(word: string, known: Iterable<string>): string {
  const choices = [...known];
  const closest = closestWord(word, choices);
  if (closest !== undefined) return `; did you mean "${closest}"?`;
  return choices.length > 0 && choices.length <= 16 ? `; expected one of: ${choices.join(", ")}` : "";
}

function isSwapOfNeighbours(one: string, other: string): boolean {
  if (one.length !== other.length || one === other) return false;
  let at = 0;
  while (one[at] === other[at]) at += 1;
  return `${one.slice(0, at)}${one[at + 1]}${one[at]}${one.slice(at + 2)}` === other;
}
