import { isJsonObject, type JsonObject } from "@switchyard/values";
import type { Dialect } from "../dialect.ts";
import { at, type Native, unlessEmpty, verbatim } from "../toolkit/native.ts";
import { hasOwnSteps } from "../toolkit/recognise.ts";
import type { Written } from "../toolkit/written.ts";
import { translateSteps } from "./steps.ts";

const FILTERS = { push: ["branches", "tags"], pull_request: ["branches"] };

/** Woodpecker has none of these on a step. */
const OWN_KEYS = ["timeout_minutes", "continue_on_error", "working_dir", "cache", "env", "if", "type"];

const hasOwnKey = ({ steps }: JsonObject): boolean =>
  Array.isArray(steps) && steps.some((step) => isJsonObject(step) && OWN_KEYS.some((key) => key in step));

export const featherci: Dialect = {
  title: "FeatherCI",
  runs: true,
  paths: /(?:^|\/)\.featherci\/workflow\.ya?ml$/i,
  homes: [".featherci/workflow.yml", ".featherci/workflow.yaml"],
  recognises: (document) => hasOwnSteps(document) && ("on" in document || hasOwnKey(document)),
  translate({ documents: [workflow, second] }) {
    second?.error("a FeatherCI file holds one workflow");
    workflow.checkKeys(["name", "on", "steps"]);
    const steps = workflow.needed("steps", "a workflow");
    return {
      pipeline: {
        name: verbatim(workflow.get("name")),
        on: triggers(workflow.get("on")),
        stages: [at(steps, { name: "workflow", workspace: "/workspace", steps: translateSteps(steps) })],
      },
    };
  },
};

function triggers(on: Written): Native {
  if (!on.exists || (on.isMap && on.entries().length === 0)) return "push";
  if (!on.isMap) return on.items().map((item) => at(item, item.oneOf(Object.keys(FILTERS))));
  on.checkKeys(Object.keys(FILTERS));
  const entries = Object.entries(FILTERS).filter(([event]) => on.has(event));
  return Object.fromEntries(
    entries.map(([event, keys]) => {
      const filters = on.get(event);
      filters.checkKeys(keys);
      // A filter on branches lets every tag through, and the other way round.
      const others = keys.some((key) => filters.get(key).items().length > 0) ? ["**"] : undefined;
      const lists = keys.map((key) => [key, unlessEmpty(filters.get(key).items().map(pattern)) ?? others]);
      return [event, at(filters, Object.fromEntries(lists))];
    }),
  );
}

/** In a native filter, these characters mean something else than in a glob. */
function pattern(glob: Written): Native {
  const text = glob.text()?.replace(/\+|^!/g, "\\$&");
  return at(glob, text?.replaceAll("?", "[0-9A-Za-z]"));
}
