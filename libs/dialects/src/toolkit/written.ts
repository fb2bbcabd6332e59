import { toText } from "@switchyard/expression";
import type { Focus, Path, Position, YamlDocument } from "@switchyard/pipeline";
import { closestWord, hintFor, isJsonObject, type Json } from "@switchyard/values";
import type { FileProblem } from "../dialect.ts";
import { unmask } from "./mask.ts";

export type Place = Position & { file: string };

/** What the values of one document share. */
export interface Origin {
  file: string;
  locate: YamlDocument["locate"];
  report(problem: FileProblem): void;
  /** Finding a place or a suggestion takes time, so none is looked for once there are too many problems to show. */
  isFull(severity: FileProblem["severity"]): boolean;
}

export interface KeyRules {
  /** Keys that have no effect here, each with the reason. */
  ignored?: Record<string, string>;
  refused?: Record<string, string>;
  /** What any other key is. The default is an error; `lenient` is one only for a likely slip. */
  unknown?: FileProblem["severity"] | "lenient";
}

const FLAGS: Record<string, boolean> = { true: true, yes: true, on: true, false: false, no: false, off: false };

/**
 * A value of a user's file that knows its place. One that is absent or `null` reads as nothing. One of the wrong shape
 * reports an error and then reads as nothing, so that a translation goes on and finds every problem.
 */
export class Written {
  constructor(
    readonly value: Json | undefined,
    readonly origin: Origin,
    readonly path: Path = [],
  ) {}

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get isMap(): boolean {
    return isJsonObject(this.value);
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  /** The nearest key. */
  get key(): string {
    return unmask(String(this.path.findLast((key) => typeof key === "string") ?? "the document"));
  }

  /** Also true for a key without a value. */
  has(key: string): boolean {
    return isJsonObject(this.value) && Object.hasOwn(this.value, key);
  }

  get(key: string): Written {
    const { value } = this;
    return new Written(isJsonObject(value) && this.has(key) ? value[key] : undefined, this.origin, [...this.path, key]);
  }

  entries(): [string, Written][] {
    if (!isJsonObject(this.value)) return this.wrongShape("a map") ?? [];
    const entries = Object.keys(this.value).map((key): [string, Written] => [unmask(key), this.get(key)]);
    // An object puts keys that are numbers first.
    if (!/^\d+$/.test(entries[0]?.[0] ?? "")) return entries;
    const placed = entries.map((entry) => ({ entry, ...entry[1].place({ atKey: true }) }));
    return placed.sort((one, other) => one.line - other.line || one.column - other.column).map(({ entry }) => entry);
  }

  /** A value that is no list counts as a list of one. */
  items(): Written[] {
    if (!Array.isArray(this.value)) return this.exists ? [this] : [];
    return this.value.map((item, index) => new Written(item, this.origin, [...this.path, index]));
  }

  /** Any scalar, as it was spelt. */
  text(): string | undefined {
    if (this.isMap) return this.wrongShape('text; quote a value that holds ": "');
    if (this.isList) return this.wrongShape("text, not a list");
    return this.exists ? unmask(toText(this.value ?? null)) : undefined;
  }

  flag(): boolean | undefined {
    const text = this.text()?.toLowerCase();
    if (text === undefined) return undefined;
    return Object.hasOwn(FLAGS, text) ? FLAGS[text] : this.wrongShape("true or false");
  }

  oneOf<T extends string>(choices: readonly T[]): T | undefined {
    const text = this.text();
    if (text === undefined) return undefined;
    const found = choices.find((choice) => choice === text);
    return found ?? this.error(`"${this.key}" must be one of: ${choices.join(", ")}${this.hint(text, choices)}`);
  }

  /** Reports that this is no map, or each of its keys that is not one of `known`. */
  checkKeys(known: readonly string[], { ignored = {}, refused = {}, unknown = "error" }: KeyRules = {}): void {
    for (const [key, entry] of this.entries()) {
      if (Object.hasOwn(ignored, key)) entry.ignore(ignored[key] ?? "");
      else if (Object.hasOwn(refused, key)) entry.error(`"${key}" is not supported: ${refused[key]}`, { atKey: true });
      else if (known.includes(key)) continue;
      else if (
        unknown === "error" ||
        (unknown === "lenient" && !this.origin.isFull("warning") && closestWord(key, known))
      )
        entry.error(`unknown key "${key}"${this.hint(key, known)}`, { atKey: true });
      else entry.ignore("it has no equivalent");
    }
  }

  /** The value of a key that must be there. */
  needed(key: string, what: string): Written {
    const value = this.get(key);
    if (!value.exists) this.error(`${what} needs "${key}"`, { atKey: true });
    return value;
  }

  /** Warns, if the value is there, that it has no effect. */
  ignore(why: string): void {
    if (this.value !== undefined) this.warn(`"${this.key}" is ignored: ${why}`, { atKey: true });
  }

  /** The same value, for a trial whose problems do not count. */
  quietly(): Written {
    return new Written(this.value, { ...this.origin, isFull: () => true }, this.path);
  }

  hint(word: string, known: Iterable<string>): string {
    return this.origin.isFull("error") || this.origin.isFull("warning") ? "" : hintFor(word, known);
  }

  place(focus?: Focus): Place {
    return { file: this.origin.file, ...this.origin.locate(this.path, focus) };
  }

  error(message: string, focus?: Focus): undefined {
    if (!this.origin.isFull("error")) this.origin.report({ ...this.place(focus), message, severity: "error" });
  }

  warn(message: string, focus?: Focus): undefined {
    if (!this.origin.isFull("warning")) this.origin.report({ ...this.place(focus), message, severity: "warning" });
  }

  private wrongShape(expected: string): undefined {
    if (this.exists) this.error(`"${this.key}" must be ${expected}`);
  }
}
