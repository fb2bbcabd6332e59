/** The engine's own search can take the text's length times the part's. Up to this much, it is still the quicker. */
const MOST_NATIVE_WORK = 10_000_000;
const SHORT_PART = 32;

const suitsNative = (text: string, part: string): boolean =>
  part.length <= SHORT_PART || text.length * part.length <= MOST_NATIVE_WORK;

export function indexIn(text: string, part: string, from = 0): number {
  if (suitsNative(text, part)) return text.indexOf(part, from);
  const [first = -1] = placesOf(text, part, from);
  return first;
}

export function lastIndexIn(text: string, part: string): number {
  if (suitsNative(text, part)) return text.lastIndexOf(part);
  let last = -1;
  for (const place of placesOf(text, part)) last = place;
  return last;
}

/** Every place where a part that is not empty starts, overlapping ones too, in linear time. */
export function* placesOf(text: string, part: string, from = 0): Generator<number> {
  if (suitsNative(text, part)) {
    for (let at = text.indexOf(part, from); at !== -1; at = text.indexOf(part, at + 1)) yield at;
    return;
  }
  if (part.length > text.length) return;
  // Knuth, Morris and Pratt: how much of the part still matches after a mismatch at each of its places.
  const fallback = new Int32Array(part.length + 1);
  const extend = (matched: number, code: number): number => {
    let length = matched;
    while (length > 0 && part.charCodeAt(length) !== code) length = fallback[length] ?? 0;
    return part.charCodeAt(length) === code ? length + 1 : 0;
  };
  for (let at = 1; at < part.length; at++) fallback[at + 1] = extend(fallback[at] ?? 0, part.charCodeAt(at));
  for (let at = Math.max(0, from), matched = 0; at < text.length; at++) {
    matched = extend(matched, text.charCodeAt(at));
    if (matched < part.length) continue;
    yield at + 1 - matched;
    matched = fallback[matched] ?? 0;
  }
}
