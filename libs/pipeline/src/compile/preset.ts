import { originOf, parseExpression } from "@switchyard/expression";
import { originOfReference } from "../origins.ts";
import type { Bindings, Text } from "../plan.ts";
import { PRESETS, type PresetName, type PresetValue } from "../presets.ts";
import type { Site } from "./site.ts";

const NO_BINDINGS: Bindings = { inputs: new Map(), loops: [] };
const compiled = new Map<PresetName, [string, Text][]>();

/** The site with the presets' variables, under any that the pipeline sets. */
export function withPresets(names: PresetName | PresetName[] | undefined, site: Site): Site {
  if (names === undefined) return site;
  return site.bind({ env: { variables: new Map([...new Set([names].flat())].flatMap(variablesOf)) } });
}

function variablesOf(preset: PresetName): [string, Text][] {
  const variables =
    compiled.get(preset) ??
    Object.entries(PRESETS[preset]).map(([name, value]): [string, Text] => [name, textOf(value)]);
  compiled.set(preset, variables);
  return variables;
}

function textOf(value: PresetValue): Text {
  const source = typeof value === "string" ? value : value.harmless;
  const { expression } = parseExpression(source);
  if (!expression) throw new Error(`a preset's variable is not an expression: ${source}`);
  const origin =
    typeof value === "string" ? originOf(expression, (reference) => originOfReference(reference, NO_BINDINGS)) : "file";
  return { template: [expression], bindings: NO_BINDINGS, origin, isPreset: true };
}
