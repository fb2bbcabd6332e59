import { EvaluationError, toText } from "@switchyard/expression";
import { isJsonObject, type Json, type JsonObject } from "@switchyard/values";

/** How many times the limit the combinations may number before `exclude` thins them. */
const ROOM_FOR_EXCLUDE = 64;

/** The entries of a matrix, by the rules of GitHub Actions. Throws `EvaluationError`. */
export function expandMatrix(matrix: Json, limit: number): JsonObject[] {
  if (!isJsonObject(matrix)) throw new EvaluationError("a matrix must be a map of lists");
  const tooMany = (): EvaluationError => new EvaluationError(`the matrix has more than the limit of ${limit} entries`);
  const { include, exclude, ...axes } = matrix;
  let combinations: JsonObject[] = Object.keys(axes).length > 0 ? [{}] : [];
  for (const [name, values] of Object.entries(axes)) {
    if (!Array.isArray(values)) throw new EvaluationError(`the matrix's "${name}" must be a list`);
    if (combinations.length * values.length > limit * ROOM_FOR_EXCLUDE) throw tooMany();
    combinations = combinations.flatMap((entry) => values.map((value) => ({ ...entry, [name]: value })));
  }
  const exclusions = rulesOf(exclude, "exclude", limit);
  const entries = combinations.filter((entry) => !exclusions.some((rule) => agrees(entry, rule, Object.keys(rule))));
  if (entries.length > limit) throw tooMany();

  const added: JsonObject[] = [];
  for (const rule of rulesOf(include, "include", limit)) {
    const ownAxes = Object.keys(rule).filter((name) => Object.hasOwn(axes, name));
    let extendsAny = false;
    for (const [index, entry] of entries.entries()) {
      if (!agrees(entry, rule, ownAxes)) continue;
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

const agrees = (entry: JsonObject, rule: JsonObject, names: string[]): boolean =>
  names.every((name) => Object.hasOwn(entry, name) && toText(entry[name] ?? null) === toText(rule[name] ?? null));
