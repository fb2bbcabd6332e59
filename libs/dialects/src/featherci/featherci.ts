import type { Dialect } from "../dialect.ts";
import { at, type Native, unlessEmpty, verbatim } from "../toolkit/native.ts";
import { hasOwnSteps } from "../toolkit/recognise.ts";
import type { Written } from "../toolkit/written.ts";
import { translateSteps } from "./steps.ts";

const FILTERS = { push: ["branches", "tags"], pull_request: ["branches"] };

export const featherci: Dialect = {
  title: "FeatherCI",
  runs: true,
  paths: /(?:^|\/)\.featherci\/workflow\.ya?ml$/i,
  homes: [".featherci/workflow.yml", ".featherci/workflow.yaml"],
  recognises: (document) => hasOwnSteps(document) && "on" in document,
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
  if (!on.exists) return ["push", "pull_request"];
  if (!on.isMap) return on.items().map((item) => at(item, item.oneOf(Object.keys(FILTERS))));
  on.checkKeys(Object.keys(FILTERS));
  const entries = Object.entries(FILTERS).filter(([event]) => on.has(event));
  return Object.fromEntries(
    entries.map(([event, keys]) => {
      const filters = on.get(event);
      filters.checkKeys(keys);
      const lists = keys.map((key) => [key, unlessEmpty(filters.get(key).items().map(pattern))]);
      return [event, at(filters, Object.fromEntries(lists))];
    }),
  );
}

/** In a native filter, these characters mean something else than in a glob. */
function pattern(glob: Written): Native {
  const text = glob.text()?.replace(/\+|^!/g, "\\$&");
  return at(glob, text?.replaceAll("?", "[0-9A-Za-z]"));
}
