import { parseOn } from "@switchyard/triggers";
import { isJsonObject, type Json } from "@switchyard/values";
import { at, type Native, unlessEmpty, verbatim } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";

/** What GitHub fills in when it makes a workflow from a starter. */
const PLACEHOLDERS: Record<string, string> = {
  "$default-branch": "main",
  "$protected-branches": "main",
  "$cron-daily": "0 3 * * *",
  "$cron-weekly": "0 3 * * 1",
};
const WITH_INPUTS = ["workflow_dispatch", "workflow_call"];

/** The native `on` has GitHub's events and filters. Inputs go to `inputs`. */
export function translateTriggers(on: Written, inputs: Map<string, Native>): Native {
  const events = on.isMap ? on.entries() : on.items().map((item): [string, Written] => [item.text() ?? "", item]);
  const isOnlyManual = events.every(([event]) => WITH_INPUTS.includes(event));
  const entries = events.flatMap(([event, written]): [string, Native][] => {
    if (WITH_INPUTS.includes(event)) {
      if (written.isMap) written.checkKeys(["inputs"], { unknown: "warning" });
      for (const [name, input] of written.get("inputs").entries())
        inputs.set(name, translateInput(input, isOnlyManual));
      if (event === "workflow_call")
        written.warn("no pipeline calls another; start this one by hand or by workflow_run");
      return [["workflow_dispatch", null]];
    }
    const filters = on.isMap ? filled(written) : null;
    const fault = parseOn({ [event]: filters }).problems.find(({ severity }) => severity === "error");
    if (fault) return written.warn(`"${event}" is left out: ${fault.message}`, { atKey: on.isMap }) ?? [];
    if (event === "workflow_run")
      written.warn('"workflows" must name pipelines as they are stored', { atKey: on.isMap });
    return [[event, filters === null ? null : at(written, filters as Native)]];
  });
  const isBare = entries.every(([, filters]) => filters === null);
  return unlessEmpty(isBare ? [...new Set(entries.map(([event]) => event))] : Object.fromEntries(entries));
}

function filled(written: Written): Json {
  if (written.isList) return written.items().map(filled);
  if (isJsonObject(written.value))
    return Object.fromEntries(written.entries().map(([key, value]) => [key, filled(value)]));
  const text = written.text();
  if (text === undefined || !Object.hasOwn(PLACEHOLDERS, text)) return text ?? null;
  written.warn(`${text} is a starter's placeholder, and became "${PLACEHOLDERS[text]}"`);
  return PLACEHOLDERS[text] ?? null;
}

function translateInput(input: Written, isOnlyManual: boolean): Native {
  input.checkKeys(["type", "description", "default", "required", "options"], { unknown: "warning" });
  const [fallback, required] = [input.get("default"), input.get("required")];
  if (!isOnlyManual && required.flag() && !fallback.exists)
    required.ignore("it would fail the runs that other events start");
  return at(input, {
    type: input.get("type").text() ?? "string",
    description: verbatim(input.get("description")),
    options: unlessEmpty(input.get("options").items().map(verbatim)),
    default: typeof fallback.value === "boolean" ? fallback.value : fallback.text() ? verbatim(fallback) : undefined,
    required: (isOnlyManual && required.flag()) || undefined,
  });
}
