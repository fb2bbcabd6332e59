import { expressionsIn, referencesIn } from "@switchyard/expression";
import type { Converter, Setting, StormControl, Text } from "../plan.ts";
import type { Scalar } from "../schema/common.ts";
import type { PipelineDocument } from "../schema/document.ts";
import { ANY_TEXT, constantOf, DURATION, fixed, open, wholeNumber } from "./settings.ts";
import type { Site } from "./site.ts";

const MOST_RUNS_COUNTED = 10_000;
const WEEK_MS = 7 * 86_400_000;
const ONLY_IN_A_RUN = ["steps", "stages", "needs", "step", "stage", "execution", "secrets", "switchyard"];

/** Events are kept for a week, so nothing may wait on one for longer. */
const PERIOD: Converter<number> = {
  expects: "a duration such as 30s or 1h, of 7d at most",
  parse(text) {
    const milliseconds = DURATION.parse(text);
    return milliseconds && milliseconds <= WEEK_MS ? milliseconds : undefined;
  },
};

const CANCELS: Converter<"queue" | "replace"> = {
  expects: "true or false",
  parse: (text) => (text === "true" ? "replace" : text === "false" ? "queue" : undefined),
};

export function compileStormControl({ debounce, limit, concurrency }: PipelineDocument, site: Site): StormControl {
  return {
    debounce: debounce && compileDebounce(debounce, site.in("debounce")),
    limit: limit && compileLimit(limit, site.in("limit")),
    concurrency: concurrency === undefined ? undefined : compileConcurrency(concurrency, site.in("concurrency")),
  };
}

/** For what is evaluated before a run exists. */
export function refuseRunValues({ template }: Pick<Text, "template">, site: Site): void {
  for (const { root, at } of expressionsIn(template).flatMap(referencesIn)) {
    if (ONLY_IN_A_RUN.includes(root)) site.error(`"${root}" has no value here, before a run exists`, { offset: at });
  }
}

function compileDebounce(document: NonNullable<PipelineDocument["debounce"]>, site: Site): StormControl["debounce"] {
  const key = compileKey(document.key, site.in("key"));
  const window = fixed(document.window, site.in("window"), PERIOD);
  const maxWait = fixed(document["max-wait"], site.in("max-wait"), PERIOD);
  return window ? { key, window, maxWait } : site.missing('"debounce" needs a "window"');
}

function compileLimit(document: NonNullable<PipelineDocument["limit"]>, site: Site): StormControl["limit"] {
  const key = compileKey(document.key, site.in("key"));
  const runs = fixed(document.runs, site.in("runs"), wholeNumber(1, MOST_RUNS_COUNTED));
  const per = fixed(document.per, site.in("per"), PERIOD);
  return runs && per ? { key, runs, per } : site.missing('"limit" needs "runs" and "per"');
}

function compileConcurrency(
  written: NonNullable<PipelineDocument["concurrency"]>,
  site: Site,
): StormControl["concurrency"] {
  const isShort = typeof written === "string";
  const { group: name, "on-conflict": chosen, "cancel-in-progress": cancels } = isShort ? { group: written } : written;
  const at = site.in("cancel-in-progress");
  const byCancel = open(cancels, at, CANCELS);
  if (byCancel) refuseRunValues(byCancel.text, at);
  if (chosen && byCancel && (constantOf(byCancel) === "replace") !== (chosen === "replace")) {
    at.error(`this contradicts "on-conflict: ${chosen}"`, { atKey: true });
  }
  const group = compileKey(name, isShort ? site : site.in("group"));
  return group ? { group, onConflict: chosen ?? byCancel ?? "queue" } : site.missing('"concurrency" needs a "group"');
}

function compileKey(value: Scalar | undefined, site: Site): Setting<string> | undefined {
  const key = open(value, site, ANY_TEXT);
  if (key && key.text.origin !== "secret") refuseRunValues(key.text, site);
  return key;
}
