import type { AgentGrant, AttemptId, StepAction, StepContainer, StepTask } from "@switchyard/bus";
import { isNumber, toText } from "@switchyard/expression";
import { allEnv, type Command, type Exposure, type Renderer, type Variable } from "@switchyard/pipeline";
import type { AgentsConfig } from "@switchyard/service";
import { type Json, stringifyJson } from "@switchyard/values";
import type { Place } from "../machine/place.ts";
import { builtInVariables } from "./built-ins.ts";
import type { CloneRules } from "./clone.ts";
import { credentialFor, type RunView, rendererAt } from "./world.ts";

/** Only the backend knows the real path. */
const SET_BY_BACKEND = ["HARNESS_WORKSPACE", "DRONE_WORKSPACE"];
/** A built-in variable is a convenience: one that an event made unusable is left out, and fails no step. */
const LONGEST_BUILT_IN = 4096;

export interface TaskRules extends CloneRules {
  defaultImage: string | undefined;
  variableBytes: number;
  agents: AgentsConfig;
}

export interface Rendering {
  view: RunView;
  place: Place;
  rules: TaskRules;
  /** For values that the step's own code never sees. */
  renderer: Renderer;
  exposure: Exposure;
}

/** The part of a task that depends on the kind of step. */
export interface Work {
  action: StepAction;
  container?: StepContainer;
  env?: StepTask["env"];
  /** The fields of the connector whose credentials a clone needs. Making them can take a call to the forge. */
  cloneConnector?: Record<string, string>;
  /** What to tell the gateway before the step starts. */
  grant?: { id: AttemptId } & Omit<AgentGrant, "secrets">;
}

export function renderCommand(
  command: Command,
  { view, place, rules, renderer: own, exposure }: Rendering,
  fallbackImage?: string,
): Required<Pick<Work, "container" | "env">> & Pick<Extract<StepAction, { kind: "run" }>, "script"> {
  const { connector, ...container } = own.resolve(command.container);
  container.image ??= fallbackImage;
  if (connector !== undefined) container.registry = registryLogin(view, connector);
  if (container.registry) exposure.note(container.registry.password);

  const renderer = rendererAt(view, place, {
    exposure,
    image: { name: container.image ?? rules.defaultImage ?? "default" },
  });
  const env = new Map<string, Variable>();
  const set = (name: string, render: () => string): void => void env.set(name, { name, ...exposure.watch(render) });
  for (const [name, value] of Object.entries(builtInVariables(view, place))) {
    const isUsable = value !== undefined && value.length <= LONGEST_BUILT_IN && !value.includes("\0");
    if (isUsable && !SET_BY_BACKEND.includes(name)) set(name, () => value);
  }
  for (const [name, data] of command.settings) set(name, () => settingText(renderer.data(data)));
  for (const [name, text] of allEnv(command.env)) {
    const value = text.isPreset ? renderer.text(text) : undefined;
    const isUsable = value && Buffer.byteLength(value) <= rules.variableBytes / 2 && !value.includes("\0");
    if (isUsable || !text.isPreset) set(name, () => renderer.text(text));
  }
  const script = command.script && renderer.script(command.script);
  return {
    container,
    env: [...env.values(), ...(script?.variables ?? [])],
    script: script && { shell: script.shell, text: script.text },
  };
}

function registryLogin(view: RunView, name: string): StepContainer["registry"] {
  const { open, hidden } = credentialFor(view, "connector", name, { image: "none" });
  const password = hidden.password ?? hidden.token;
  return password === undefined ? undefined : { username: open.username ?? "token", password };
}

/** As Drone's plugins expect: scalars as text, a list of scalars joined by commas, anything else as JSON. */
function settingText(value: Json): string {
  const isScalar = (item: Json): boolean => typeof item !== "object" || item === null || isNumber(item);
  if (isScalar(value)) return toText(value);
  return Array.isArray(value) && value.every(isScalar) ? value.map(toText).join(",") : stringifyJson(value);
}
