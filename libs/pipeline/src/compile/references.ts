import { CODEBASE_FIELDS } from "@switchyard/events";
import { isWithin, originOf, type Reference } from "@switchyard/expression";
import { closestWord, isName, NAME_RULE } from "@switchyard/values";
import { findEnv, originOfReference } from "../origins.ts";
import { BUILT_IN_VARIABLES, NODE_FIELDS, PIPELINE_FIELDS, STRATEGY_FIELDS } from "../vocabulary.ts";
import type { Site } from "./site.ts";

type Check = (reference: Reference, site: Site) => void;

const anyPath: Check = () => {};

const fields =
  (known: readonly string[]): Check =>
  ({ root, keys: [key], keysAt: [offset] }, site) => {
    if (key !== undefined && !known.includes(key))
      site.error(`${root} has no "${key}"${site.hint(key, known)}`, { offset });
  };

const inLoop =
  (check: Check): Check =>
  (reference, site) => {
    if (site.bindings.loops.length > 0) check(reference, site);
    else if (!site.compilation.isFragment) {
      site.error(`"${reference.root}" has no value outside a strategy`, { offset: reference.at });
    }
  };

/** A path through stages and steps, starting as if `lead` stood before its keys. */
const nodePath =
  (lead: string[], own: readonly string[] = NODE_FIELDS): Check =>
  (reference, site) => {
    site.compilation.finalChecks.push(() => checkNodePath(reference, lead, own, site));
  };

/** Every root of an expression, and how its paths are checked. */
const ROOTS: Record<string, Check> = {
  trigger: checkTrigger,
  inputs: checkInput,
  secrets: checkSecret,
  env: checkEnv,
  matrix: inLoop(checkMatrix),
  strategy: inLoop(fields(STRATEGY_FIELDS)),
  for: inLoop(fields(STRATEGY_FIELDS)),
  status: inLoop(anyPath),
  steps: checkStep,
  stages: nodePath(["stages"]),
  needs: nodePath(["stages"]),
  step: nodePath([]),
  stage: nodePath([]),
  execution: nodePath([]),
  pipeline: nodePath([], PIPELINE_FIELDS),
  codebase: fields(CODEBASE_FIELDS),
  switchyard: fields(["url", "token"]),
  eventPayload: anyPath,
  branch: anyPath,
  event: anyPath,
  account: fields(["identifier", "name"]),
  org: fields(["identifier", "name"]),
  project: fields(["identifier", "name"]),
  tools: ({ at }, site) => site.warn('"tools" is ignored, so this is always empty', { offset: at }),
};

export const ROOT_NAMES = Object.keys(ROOTS);

export function checkReference(reference: Reference, site: Site): void {
  const { root, at } = reference;
  if (Object.hasOwn(ROOTS, root)) ROOTS[root]?.(reference, site);
  else {
    const owner = site.bindings.inputs.has(root)
      ? "inputs"
      : site.compilation.triggerFields.includes(root) && "trigger";
    const hint = owner ? `; did you mean "${owner}.${root}"?` : site.hint(root, ROOT_NAMES);
    site.error(`unknown name "${root}"${hint || "; text needs quotes"}`, { offset: at });
  }
}

function checkTrigger({ keys: [field], keysAt: [offset] }: Reference, site: Site): void {
  const known = site.compilation.triggerFields;
  if (field === undefined || known.includes(field) || site.bindings.inputs.has(field)) return;
  const closest = closestWord(field, known);
  if (!closest) return;
  const otherwise = `if the event really has it, write trigger.payload.${field}`;
  site.error(`unknown trigger field "${field}"; did you mean "${closest}"? (${otherwise})`, { offset });
}

function checkStep(reference: Reference, site: Site): void {
  const { ids, needed, finalChecks } = site.compilation;
  const [id] = reference.keys;
  const comesLater = id !== undefined && site.around.stage !== undefined && !ids.steps.has(id);
  nodePath(["steps"])(reference, site);
  finalChecks.push(() => {
    // With "needs", the order in the file says nothing.
    if (!comesLater || !ids.steps.has(id) || needed.size > 0) return;
    site.warn(`the step "${id}" comes later, so it has no result or outputs yet`, { offset: reference.keysAt[0] });
  });
}

function checkInput(reference: Reference, site: Site): void {
  const [name] = reference.keys;
  const { inputs } = site.bindings;
  if (name === undefined) checkChoice(reference, site, "an input");
  else if (!inputs.has(name)) {
    const hint = site.hint(name, inputs.keys()) || '; declare it under "inputs"';
    site.error(`unknown input "${name}"${hint}`, { offset: reference.keysAt[0] });
  }
}

function checkSecret(reference: Reference, site: Site): void {
  const { keys, keysAt, computed, at } = reference;
  checkChoice(reference, site, "a secret");
  if (keys.length === 0 && computed.length === 0) site.error('name a secret: secrets.getValue("NAME")', { offset: at });
  if (keys[0] !== undefined && !isName(keys[0]))
    site.error(`a secret's name must be ${NAME_RULE}`, { offset: keysAt[0] });
}

function checkEnv(reference: Reference, site: Site): void {
  const [name] = reference.keys;
  if (name === undefined) checkChoice(reference, site, "a variable");
  else if (!findEnv(site.bindings.env, name) && !BUILT_IN_VARIABLES.some((each) => each === name)) {
    const hint = site.hint(name, BUILT_IN_VARIABLES);
    const message = `no enclosing "env" sets ${name} and it is not built in, so it is empty${hint}`;
    if (!site.compilation.isFragment) site.warn(message, { offset: reference.keysAt[0] });
  }
}

function checkMatrix({ keys: [name], keysAt: [offset] }: Reference, site: Site): void {
  const { loops } = site.bindings;
  if (name === undefined || loops.some(({ variables, others }) => others || variables.has(name))) return;
  const known = loops.at(-1)?.variables.keys() ?? [];
  site.warn(`the matrix has no "${name}", so it is empty${site.hint(name, known)}`, { offset });
}

function checkChoice({ computed }: Reference, site: Site, what: string): void {
  for (const key of computed) {
    const origin = originOf(key, (reference) => originOfReference(reference, site.bindings));
    if (!isWithin(origin, "limited")) site.error(cannotChoose(what), { offset: key.at });
  }
}

export const cannotChoose = (what: string): string =>
  `an event, a caller or a step cannot choose ${what}; use an input that "enum" or "pattern" limits`;

function checkNodePath({ keys, keysAt }: Reference, lead: string[], own: readonly string[], site: Site): void {
  const path = [...lead, ...keys];
  let known = own;
  for (let index = 0; index < path.length; index += 1) {
    const key = path[index] ?? "";
    const focus = { offset: keysAt[index - lead.length] };
    if (key === "steps" || key === "stages") {
      index += 1;
      const id = path[index];
      const ids = site.compilation.ids[key];
      known = NODE_FIELDS;
      if (id === undefined || ids.has(id) || site.compilation.isFragment) continue;
      site.error(`unknown ${key.slice(0, -1)} "${id}"${site.hint(id, ids)}`, { offset: keysAt[index - lead.length] });
    } else if (key === "spec" || key === "execution") continue;
    else if (!known.includes(key)) site.error(`unknown field "${key}"${site.hint(key, known)}`, focus);
    else if (key === "output" && (path[index + 1] ?? "outputVariables") !== "outputVariables") {
      site.error('outputs are read as "outputs.NAME" or "output.outputVariables.NAME"', focus);
    }
    return;
  }
}
