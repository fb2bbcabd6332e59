import { isJsonObject, type JsonObject } from "@switchyard/values";
import type { Dialect } from "../dialect.ts";

/** Before version 1, steps stood under `pipeline`, which is also how a native file starts. */
const isOldForm = ({ pipeline }: JsonObject): boolean =>
  isJsonObject(pipeline) &&
  !("stages" in pipeline || "jobs" in pipeline) &&
  Object.values(pipeline).some((step) => isJsonObject(step) && "image" in step);

export const woodpecker: Dialect = {
  title: "Woodpecker",
  runs: true,
  paths: /(?:^|\/)\.woodpecker(?:\/[^/]+)?\.ya?ml$/i,
  homes: [".woodpecker/", ".woodpecker.yaml", ".woodpecker.yml"],
  joinsFiles: true,
  substitutes: true,
  recognises: (document) => "steps" in document || isOldForm(document),
  translate: () => undefined,
};

export const crow: Dialect = {
  ...woodpecker,
  title: "Crow",
  paths: /(?:^|\/)\.crow(?:\/[^/]+)?\.ya?ml$/i,
  homes: [".crow/", ".crow.yaml", ".crow.yml"],
  recognises: (document) =>
    "steps" in document &&
    ("notify" in document || /"pull_request_(?:merged|edited)"/.test(JSON.stringify([document.when, document.steps]))),
};
