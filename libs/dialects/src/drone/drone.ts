import type { Dialect } from "../dialect.ts";

export const drone: Dialect = {
  title: "Drone",
  runs: true,
  paths: /(?:^|\/)\.drone\.ya?ml$/i,
  homes: [".drone.yml", ".drone.yaml"],
  substitutes: true,
  recognises: (document) => document.kind === "pipeline" && !("apiVersion" in document || "pipeline" in document),
  translate: () => undefined,
};
