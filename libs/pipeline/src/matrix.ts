import { EvaluationError, toText } from "@switchyard/expression";
import { isJsonObject, type Json, type JsonObject } from "@switchyard/values";

/** How many times the limit the combinations may number before `exclude` thins them. */
const ROOM_FOR_EXCLUDE = 64;
const MOST_VARIABLES = 256;

/** Combinations are numbered, so that only those that stay are built. A value holds for `stride` numbers in a row. */
interface Axis {
  name: string;
  values: Json[];
  texts: string[];
  stride: number;
}

/** The entries of a matrix, by the rules of GitHub Actions. Throws `EvaluationError`. */
export function expandMatrix(matrix: Json, limit: number): JsonObject[] {
  if (!isJsonObject(matrix)) throw new EvaluationError("a matrix must be a map of lists");
  const tooMany = (): EvaluationError => new EvaluationError(`the matrix has more than the limit of ${limit} entries`);
  const { include, exclude, ...lists } = matrix;
  const axes: Axis[] = [];
  let count = Math.min(1, Object.keys(lists).length);
  for (const [name, values] of Object.entries(lists).reverse()) {
    if (!Array.isArray(values)) throw new EvaluationError(`the matrix's "${name}" must be a list`);
    axes.push({ name, values, texts: values.map(toText), stride: count });
    count *= values.length;
  }
  axes.reverse();
  // Zero times infinity.
  count ||= 0;
  if (count > limit * ROOM_FOR_EXCLUDE) throw tooMany();
  const [exclusions, inclusions] = [rulesOf(exclude, "exclude", limit), rulesOf(include, "include", limit)];
  if (new Set([lists, ...inclusions].flatMap(Object.keys)).size > MOST_VARIABLES)
    throw new EvaluationError(`the matrix has more than the limit of ${MOST_VARIABLES} variables`);

  const isExcluded = new Uint8Array(count);
  for (const rule of count > 0 ? exclusions : []) {
    if (Object.keys(rule).every((name) => Object.hasOwn(lists, name)))
      for (const number of numbersFitting(rule, axes)) isExcluded[number] = 1;
  }
  const entries: JsonObject[] = [];
  for (let number = isExcluded.indexOf(0); number !== -1; number = isExcluded.indexOf(0, number + 1)) {
    if (entries.length === limit) throw tooMany();
    const valueOn = ({ values, stride }: Axis): Json => values[Math.floor(number / stride) % values.length] ?? null;
    entries.push(Object.fromEntries(axes.map((axis) => [axis.name, valueOn(axis)])));
  }

  const added: JsonObject[] = [];
  for (const rule of inclusions) {
    const wanted = axes.flatMap(({ name }) => (Object.hasOwn(rule, name) ? { name, text: textAt(rule, name) } : []));
    let extendsAny = false;
    for (const [index, entry] of entries.entries()) {
      if (!wanted.every(({ name, text }) => textAt(entry, name) === text)) continue;
      entries[index] = { ...entry, ...rule };
      extendsAny = true;
    }
    if (!extendsAny) added.push(rule);
  }
  if (entries.length + added.length > limit) throw tooMany();
  return [...entries, ...added];
}

function rulesOf(rules: Json | undefined, name: string, limit: number): JsonObject[] {
  const list = rules ?? [];
  if (Array.isArray(list) && list.length <= limit && list.every(isJsonObject)) return list;
  throw new EvaluationError(`the matrix's "${name}" must be a list of at most ${limit} maps`);
}

function numbersFitting(rule: JsonObject, axes: Axis[]): number[] {
  let numbers = [0];
  for (const { name, texts, stride } of axes) {
    const wanted = Object.hasOwn(rule, name) ? textAt(rule, name) : undefined;
    if (texts.length === 1 && texts[0] === (wanted ?? texts[0])) continue;
    const next: number[] = [];
    for (const [index, text] of texts.entries()) {
      if (text === (wanted ?? text)) for (const number of numbers) next.push(number + index * stride);
    }
    numbers = next;
  }
  return numbers;
}

const textAt = (entry: JsonObject, name: string): string => toText(entry[name] ?? null);
