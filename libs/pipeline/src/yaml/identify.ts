import { isName } from "@switchyard/values";
import { isMap, isScalar } from "yaml";
import { DEFAULT_PIPELINE_LIMITS } from "../problem.ts";
import { parseYaml } from "./parse.ts";
import { BYTES_PER_TOKEN, withPlainLines } from "./read.ts";

/**
 * What one document is, even if it has faults. It is named by its `id:` or `name:` if that is fit to be a name, else by
 * the `stem` of its file. Likewise a template's version.
 */
export function identify(yaml: string, stem: string): { kind: "pipeline" | "template"; name: string } {
  const [document] = parseYaml(withPlainLines(yaml), DEFAULT_PIPELINE_LIMITS.pipelineBytes / BYTES_PER_TOKEN).documents;
  const nameAt = (...paths: string[]): string | undefined =>
    paths
      .map((path) => document?.getIn(path.split("."), true))
      .flatMap((node) => (isScalar(node) ? (node.source ?? []) : []))
      .find(isName);
  if (!isMap(document?.contents) || !document.has("template"))
    return { kind: "pipeline", name: nameAt("pipeline.id", "pipeline.name", "agent.id", "agent.name", "name") ?? stem };
  const [base = stem, ...version] = stem.split("@");
  const name = [nameAt("template.name", "name") ?? base, nameAt("template.version") ?? version].flat().join("@");
  return { kind: "template", name };
}
