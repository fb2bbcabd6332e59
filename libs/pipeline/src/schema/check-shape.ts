import { hintFor, isJsonObject, type Json, WrittenNumber } from "@switchyard/values";
import type { z } from "zod";
import type { Path, Report } from "../problem.ts";
import { type Document, documentSchema } from "./document.ts";

type Issue = z.core.$ZodIssue;

/** Far more than are shown. */
const MOST_FAULTS = 1000;

const TYPE_NAMES: Record<string, string> = {
  object: "a map",
  record: "a map",
  array: "a list",
  string: "text",
  boolean: "true or false",
};

/**
 * Reports each fault of shape and takes the faulty value out, so that the rest can still be compiled and every
 * problem is found in one pass. A list keeps a hole there, which `forEach` and `flatMap` pass over.
 */
export function checkShape(value: Json, report: Report): { document: Document; removed: Path[] } {
  const removed: Path[] = [];
  const remove = (path: Path): void => {
    removed.push(path);
    const parent = valueAt(value, path.slice(0, -1));
    if (typeof parent === "object" && parent !== null && path.length > 0)
      Reflect.deleteProperty(parent, String(path.at(-1)));
  };

  function explain(issue: Issue, base: Path): void {
    if (removed.length > MOST_FAULTS) return;
    const path = [...base, ...issue.path.map((key) => (typeof key === "number" ? key : String(key)))];
    const found = valueAt(value, path);
    const expected = expectations(issue, found);
    if (expected) {
      // A key whose entries are all commented out is as good as absent.
      const isEmptyCollection = found === null && typeof path.at(-1) === "string" && !expected.includes("text");
      if (!isEmptyCollection)
        report("error", path, `expected ${[...new Set(expected)].join(" or ")}, found ${describe(found)}`);
      remove(path);
      if (isEmptyCollection) removed.pop();
    } else if (issue.code === "invalid_union") {
      const fitting = issue.errors.find((branch) => !branchExpectations(branch, found));
      for (const inner of fitting ?? []) explain(inner, path);
    } else if (issue.code === "unrecognized_keys") {
      for (const key of issue.keys) {
        const hint = /\s/.test(key) ? '; put text that holds ": " in quotes' : hintFor(key, issue.message.split(" "));
        report("error", [...path, key], `unknown key "${key}"${hint}`, { atKey: true });
        remove([...path, key]);
      }
    } else {
      const isChoice = issue.code === "invalid_value";
      const message = isChoice
        ? `unknown value "${found}"${hintFor(String(found), issue.values.map(String))}`
        : `"${path.at(-1)}" is not supported: ${issue.message}`;
      report("error", path, message, { atKey: !isChoice });
      remove(path);
    }
  }

  for (const issue of documentSchema.safeParse(value).error?.issues ?? []) explain(issue, []);
  if (removed.length > MOST_FAULTS) return { document: {}, removed: [[]] };
  // No schema transforms, and all that did not fit is gone.
  return { document: isJsonObject(value) ? (value as Document) : {}, removed };
}

/** What was expected, if the issue is that the value is of the wrong kind altogether. */
function expectations(issue: Issue, found: Json | undefined): string[] | undefined {
  if (issue.code === "invalid_type" && issue.expected !== "never")
    return [TYPE_NAMES[issue.expected] ?? issue.expected];
  if (issue.code === "custom" || (issue.code === "invalid_value" && typeof found !== "string")) return ["text"];
  if (issue.code === "unrecognized_keys" && found instanceof WrittenNumber) return ["a map"];
  if (issue.code !== "invalid_union") return undefined;
  const branches = issue.errors.map((branch) => branchExpectations(branch, found));
  return branches.every((branch) => branch !== undefined) ? branches.flat() : undefined;
}

function branchExpectations(branch: Issue[], found: Json | undefined): string[] | undefined {
  const own = branch.find(({ path }) => path.length === 0);
  return own && expectations(own, found);
}

function describe(value: Json | undefined): string {
  if (value === null || value === undefined) return "nothing";
  if (Array.isArray(value)) return "a list";
  if (!isJsonObject(value)) return typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value);
  return Object.keys(value).some((key) => /\s/.test(key)) ? 'a map; put text that holds ": " in quotes' : "a map";
}

function valueAt(root: Json, path: Path): Json | undefined {
  let value: Json | undefined = root;
  for (const key of path)
    value = Array.isArray(value) ? value[Number(key)] : isJsonObject(value) ? value[key] : undefined;
  return value;
}
