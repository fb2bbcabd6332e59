import type { Focus, Path } from "@switchyard/pipeline";
import { Document, isScalar, visit } from "yaml";
import type { Place, Written } from "./written.ts";

const LONGEST_FLOW_LIST = 110;

/** A part of a native document. What is `undefined` is left out when it is written. */
export type Native = string | number | boolean | null | undefined | Placed | Native[] | NativeMap;
export type NativeMap = { [key: string]: Native };

/** An offset in a native text, the offset in the original that it came from, and what to add to an error there. */
export type Mark = [native: number, original: number, advice?: string];

/** A native value with the value that it was made from, where the checker's problems with it are shown. */
export class Placed {
  constructor(
    readonly value: Native,
    readonly from: Written,
    readonly marks: Mark[] = [],
  ) {}
}

export const at = (from: Written, value: Native): Placed | undefined =>
  value === undefined ? undefined : new Placed(value, from);

/** `undefined` for a list or map with nothing in it, so that its key is left out. */
export const unlessEmpty = <T extends Native[] | NativeMap>(value: T): T | undefined =>
  Object.values(value).some((item) => item !== undefined) ? value : undefined;

/** Text that the native language takes as it is, whatever it holds. */
export const escapeText = (text: string): string => text.replace(/<\+|\$\{\{/g, (opener) => `\${{ '${opener}' }}`);

/** A scalar of the original as native text that holds no expression. */
export function verbatim(from: Written): Placed | undefined {
  const text = from.text();
  return at(from, text === undefined ? undefined : escapeText(text));
}

/** Text as a literal of the expression language. Between quotes, an opener would start a nested expression. */
export function quote(text: string): string {
  const pieces = text.split(/(?<=<)(?=\+)/).map((piece) => `'${piece.replace(/['\\]/g, "$&$&")}'`);
  return pieces.length > 1 ? `(${pieces.join(" + ")})` : pieces.join("");
}

/** The expression for a key of a root such as `secrets` or `matrix`. */
export const member = (root: string, key: string): string =>
  /^[A-Za-z_]\w*$/.test(key) ? `${root}.${key}` : `${root}[${quote(key)}]`;

export const embed = (expression: string): string => `\${{ ${expression} }}`;

export function toYaml(native: Native): string {
  const document = new Document(bare(native), { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      const words = list.items.map((item) => (isScalar(item) ? String(item.value) : " "));
      list.flow = words.join(", ").length <= LONGEST_FLOW_LIST && !words.some((word) => /\s/.test(word));
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, nullStr: "" });
}

/** Where a path of the native document came from: the place of the innermost value on the way that has one. */
export function locateIn(
  native: Native,
  start: Written,
  path: Path,
  { atKey, offset }: Focus = {},
): Place & { advice?: string } {
  let [value, nearest, isExact] = [native, new Placed(native, start), false];
  const unwrap = (): void => {
    for (isExact = value instanceof Placed; value instanceof Placed; value = value.value) nearest = value;
  };
  for (const key of path) {
    unwrap();
    if (Array.isArray(value)) value = value.filter((item) => item !== undefined)[Number(key)];
    else value = typeof value === "object" && value !== null ? (value as NativeMap)[key] : undefined;
  }
  unwrap();
  const mark = isExact && offset !== undefined ? nearest.marks.findLast(([native]) => native <= offset) : undefined;
  const focus = { atKey: atKey || (!isExact && nearest.from.isMap), offset: mark?.[1] };
  return { ...nearest.from.place(focus), advice: mark?.[2] };
}

function bare(native: Native): unknown {
  if (native instanceof Placed) return bare(native.value);
  if (Array.isArray(native)) return native.filter((item) => item !== undefined).map(bare);
  if (typeof native !== "object" || native === null) return native;
  return new Map(Object.entries(native).flatMap(([key, item]) => (item === undefined ? [] : [[key, bare(item)]])));
}
