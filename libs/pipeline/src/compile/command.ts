import { toText } from "@switchyard/expression";
import type { JsonObject } from "@switchyard/values";
import type { Action, Command, Converter, Data } from "../plan.ts";
import type { Scalar } from "../schema/common.ts";
import type { ContainerDocument } from "../schema/parts.ts";
import type { RunDocument } from "../schema/step.ts";
import { compileContainer } from "./container.ts";
import { compileScript } from "./script.ts";
import { fixed, wholeNumber } from "./settings.ts";
import type { Site } from "./site.ts";
import { compileData, withEnv } from "./text.ts";

export const ONE_POOL = "the steps of a stage share one pool, so set it on the stage";

const PORT: Converter<number> = {
  expects: "a port, such as 5432 or 5432:5432",
  parse: (text) => wholeNumber(1, 65_535).parse(text.replace(/^\d+:|\/tcp$/g, "")),
};

export const isShortRun = <Long extends object>(run: Scalar | Long): run is Scalar =>
  typeof run !== "object" || Object.getPrototypeOf(run) !== Object.prototype;

/** `with` as the variables that a plugin reads. */
export function compileSettings(settings: JsonObject | undefined, site: Site): [string, Data][] {
  return Object.entries(settings ?? {}).map(([key, value]) => [
    `PLUGIN_${key.toUpperCase().replace(/\W/g, "_")}`,
    compileData(value, site.in(key)),
  ]);
}

/** `beside` holds the settings that were written next to the step's `run`, and not inside it. */
export function compileCommand(written: Scalar | RunDocument, outer: Site, beside: [string, Data][]): Command {
  const run: RunDocument = isShortRun(written) ? { script: written } : written;
  outer.ignore(run, { report: "test reports are not collected", delegate: ONE_POOL });
  const containerEnv = typeof run.container === "object" ? run.container.env : undefined;
  if (run.script !== undefined && typeof run.container === "object") {
    outer
      .in("container")
      .ignore(run.container, { entrypoint: "the script runs instead", args: "the script runs instead" });
  }
  const site = withEnv(run.env, withEnv(containerEnv, outer, outer.in("container", "env")));
  return {
    script: compileScript(run, site, isShortRun(written) ? site : site.in("script")),
    container: compileContainer(run.container, site.in("container")),
    settings: [...beside, ...compileSettings(run.with, site.in("with"))],
    env: site.bindings.env,
  };
}

export function requireWork(command: Command, site: Site): Command {
  const { script, container } = command;
  if (!script && !container.image && !container.entrypoint)
    site.missing('there is nothing to run: give a "script" or a "container"');
  return command;
}

export function backgroundAction(
  name: string,
  command: Command,
  container: ContainerDocument | undefined,
  site: Site,
  domain?: string,
): Action {
  const label =
    name
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 63)
      .replace(/^-|-$/g, "") || "service";
  const hostname = domain === undefined ? label : `${label}.${domain}`;
  const taken = site.around.stage?.hostnames;
  if (taken?.has(hostname)) site.error(`another background step or service of this stage has the host name "${label}"`);
  taken?.add(hostname);
  const ports = site.in("ports").each(typeof container === "object" ? container.ports : undefined, (port, at) => {
    const [outer, inner = outer] = toText(port).replace("/tcp", "").split(":");
    if (outer !== inner) at.warn(`ports are not mapped: reach it at ${label}:${inner}`);
    return fixed(port, at, PORT);
  });
  return { kind: "background", command, hostname, ports };
}
