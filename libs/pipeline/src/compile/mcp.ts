import { patternProblems } from "@switchyard/triggers";
import { type Command, type Converter, type McpServerPlan, Setting } from "../plan.ts";
import type { McpServerDocument } from "../schema/parts.ts";
import { compileContainer } from "./container.ts";
import { ANY_TEXT, fixed, matching, PATH } from "./settings.ts";
import type { Site } from "./site.ts";
import { compileText, withEnv } from "./text.ts";

const HEADER_VALUE = matching("one line of printable ASCII", /^[\t -~]*$/);
const HTTP_URL: Converter<string> = {
  expects: "an http or https URL",
  parse: (text) => (/^https?:\/\//.test(text) && URL.canParse(text) ? text : undefined),
};

export function compileMcpServer(name: string, document: McpServerDocument, site: Site): McpServerPlan {
  if (!/^[\w-]{1,40}$/.test(name))
    site.error('a server\'s name has up to 40 letters, digits, "_" and "-"', { atKey: true });
  const allowed = site.in("allowed").each(document.allowed ?? ["*"], (pattern) => (pattern === "*" ? "**" : pattern));
  for (const problem of allowed.length > 0 ? patternProblems(allowed) : []) site.in("allowed").error(problem);
  const headers = Object.entries(document.headers ?? {}).map(([header, value]): [string, Setting<string>] => {
    const at = site.in("headers", header);
    if (!/^[\w-]+$/.test(header)) at.error(`"${header}" cannot name a header`, { atKey: true });
    return [header, new Setting(header, compileText(value, at), HEADER_VALUE, { maySecret: true })];
  });
  const command = compileProcess(document, site);
  const isLocal = document.command !== undefined || document.container !== undefined;
  const url = fixed(document.url, site.in("url"), HTTP_URL);
  const registry = fixed(document.registry, site.in("registry"), HTTP_URL);
  if (url && isLocal)
    site.in("url").error('a server has a "url", or a "command" or "container", not both', { atKey: true });
  if (url) {
    site.ignore(document, { env: "the server is remote", args: "the server is remote", registry: 'it has a "url"' });
    return { name, allowed, kind: "url", url, headers };
  }
  if (registry && !isLocal) return { name, allowed, kind: "registry", url: registry, headers, command };
  if (!isLocal) site.missing("a server needs one of: command, container, url, registry");
  site.ignore(document, {
    headers: "the server is not reached over HTTP",
    registry: "the file says how to run the server",
  });
  return { name, allowed, kind: "process", command };
}

/** A server gets only its own variables, and the agent gets none of them. */
function compileProcess(document: McpServerDocument, outer: Site): Command {
  const containerEnv = typeof document.container === "object" ? document.container.env : undefined;
  const layers = [withEnv(containerEnv, outer, outer.in("container", "env")), withEnv(document.env, outer)];
  const own = layers.filter((site) => site !== outer).flatMap(({ bindings }) => [...(bindings.env?.variables ?? [])]);
  const container = compileContainer(document.container, outer.in("container"));
  const program = fixed(document.command, outer.in("command"), ANY_TEXT);
  if (program) container.entrypoint = [program];
  // An image's own entrypoint expects the image's own folder.
  if (container.entrypoint) container.workdir ??= fixed(".", outer, PATH);
  if (document.args) container.args = outer.in("args").each(document.args, (word, at) => fixed(word, at, ANY_TEXT));
  return { container, settings: [], env: { variables: new Map(own) } };
}
