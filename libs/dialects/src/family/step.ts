import { at, embed, escapeText, member, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import type { Scope } from "./scope.ts";

const FAILURE_ACTIONS: Record<string, string> = {
  ignore: "ignore",
  cancel: "abort",
  fast: "abort",
  "fast-fail": "abort",
  "fail-fast": "abort",
};

export const NO_EFFECT = {
  dns_search: "steps use the backend's search domains",
  network_mode: "steps share the backend's network",
};

export const NO_DEVICES = { devices: "no backend passes a device to a step" };

/** A step or service, before it has its place among the others. */
export interface Step {
  name: string;
  written: Written;
  /** Absent when it does not say, which is not the same as an empty list. */
  dependsOn?: { name: string; written: Written; isOptional?: boolean }[];
  /** Neighbours of one group run at once. */
  group?: string;
  controls: NativeMap;
  isBackground: boolean;
  run: { container: NativeMap; shell?: string; env?: NativeMap; with?: NativeMap; script?: Native[] };
}

export function secretOf(name: Written, scope: Scope): Native {
  const text = scope.fixed(name).text();
  return at(name, text === undefined ? "" : embed(member("secrets", text)));
}

/** A setting or variable: any YAML value, with `from_secret` anywhere in it. */
export function dataOf(written: Written, scope: Scope): Native {
  if (written.has("from_secret")) {
    written.checkKeys(["from_secret"]);
    return secretOf(written.needed("from_secret", "a secret"), scope);
  }
  if (written.isList)
    return at(
      written,
      written.items().map((item) => dataOf(item, scope)),
    );
  if (written.isMap) return at(written, mapOf(written, scope));
  const { value } = written;
  return typeof value === "boolean" || typeof value === "number" ? at(written, value) : (scope.text(written) ?? "");
}

export const mapOf = (written: Written, scope: Scope): NativeMap =>
  Object.fromEntries(written.entries().map(([key, value]) => [key, dataOf(value, scope)]));

/** A map, or a list of `NAME=value`. */
export function environmentOf(written: Written, scope: Scope): NativeMap {
  if (!written.isList) return mapOf(written, scope);
  const pairs = written.items().flatMap((item) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(String(scope.text(item)?.value)) ?? [];
    return name ? [[name, at(item, value)]] : (item.error('a variable in a list is "NAME=value"') ?? []);
  });
  return Object.fromEntries(pairs);
}

export const textsOf = (written: Written, scope: Scope): Native[] | undefined =>
  unlessEmpty(written.items().map((item) => scope.text(item)));

/** A list inside the list, as an alias gives, counts as its items. */
export function scriptOf(commands: Written, scope: Scope): Native[] | undefined {
  const lines = (list: Written): Written[] => list.items().flatMap((item) => (item.isList ? lines(item) : [item]));
  return unlessEmpty(lines(commands).map((line) => scope.text(line, true)));
}

export function failureOf(written: Written, choices: string[], scope: Scope): Native {
  const action = FAILURE_ACTIONS[scope.fixed(written).oneOf(choices) ?? ""];
  return action && { errors: "all", action };
}

/** Services start first. Steps run in order, unless any has `depends_on`: then each waits only for what it names. */
export function arrangeSteps(services: Step[], steps: Step[]): { services?: NativeMap; steps: Native[] } {
  for (const { name, written, isBackground } of [...services, ...steps]) {
    const host = name.toLowerCase().replace(/[^a-z0-9]+/g, "-");
    if (isBackground && host !== name.toLowerCase()) written.warn(`its host name is "${host}"`, { atKey: true });
  }
  const isPlain = ({ controls, run }: Step): boolean => !unlessEmpty(controls) && !run.script && !run.with;
  const started = new Set(services.map(({ name }) => name));
  const isDeclared = started.size === services.length && services.every(isPlain);
  const names = new Set(steps.map(({ name }) => name));
  const needsOf = ({ dependsOn = [] }: Step): Native[] =>
    dependsOn
      .filter(({ name, isOptional }) => names.has(name) || !(isOptional || started.has(name) || name === "clone"))
      .map(({ name, written }) => at(written, escapeText(name)));
  const own = steps.map((step) => nativeStep(step, needsOf(step)));
  const declared = services.map(({ name, written, run }) => [name, at(written, { ...run.container, env: run.env })]);
  return {
    services: isDeclared ? unlessEmpty(Object.fromEntries(declared)) : undefined,
    steps: [
      ...(isDeclared ? [] : services.map((service) => nativeStep(service, []))),
      ...(steps.some(({ dependsOn }) => dependsOn) ? [{ parallel: own }] : inGroups(steps, own)),
    ],
  };
}

function inGroups(steps: Step[], translated: Native[]): Native[] {
  const batches: Native[][] = [];
  for (const [index, { group }] of steps.entries()) {
    if (group === undefined || group !== steps[index - 1]?.group) batches.push([]);
    batches.at(-1)?.push(translated[index]);
  }
  return batches.map((batch) => (batch.length > 1 ? { parallel: batch } : batch[0]));
}

export function nativeStep({ name, written, controls, isBackground, run }: Step, needs: Native[]): Native {
  const { image, ...settings } = run.container;
  const action = { ...run, container: unlessEmpty(settings) ? run.container : image };
  const kind = isBackground ? "background" : "run";
  return at(written, { name: escapeText(name), needs: unlessEmpty(needs), ...controls, [kind]: action });
}
