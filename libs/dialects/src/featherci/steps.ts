import { posix } from "node:path";
import { escapeRegex } from "@switchyard/expression";
import { at, embed, member, type Native, type NativeMap, quote, unlessEmpty, verbatim } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";

const COMMON_KEYS = ["name", "type", "depends_on", "if"];
const COMMAND_KEYS = [
  "image",
  "commands",
  "env",
  "secrets",
  "working_dir",
  "timeout_minutes",
  "continue_on_error",
  "cache",
  "services",
];
const CONDITION = /^(\w+)\s*(==|!=|=~|!~)\s*(?:"([^"]+)"|([^\s"']+))$/;
/** FeatherCI waits without end; this is the longest that a step may. */
const APPROVAL_PATIENCE = "7d";

/** Steps without `depends_on` all start at once. */
export function translateSteps(steps: Written): Native {
  if (steps.exists && !steps.isList) return steps.error('"steps" must be a list');
  const translated = steps.items().map(translateStep);
  return translated.length > 1 ? [{ parallel: translated }] : translated;
}

function translateStep(step: Written): Native {
  const isApproval = step.get("type").oneOf(["command", "approval"]) === "approval";
  const noContainer = Object.fromEntries(COMMAND_KEYS.map((key) => [key, "an approval runs nothing"]));
  step.checkKeys(
    isApproval ? COMMON_KEYS : [...COMMON_KEYS, ...COMMAND_KEYS],
    isApproval ? { ignored: noContainer } : {},
  );
  const id = verbatim(step.needed("name", "a step"));
  const needs = step.get("depends_on").items().map(verbatim);
  const condition = translateCondition(step.get("if"));
  if (isApproval)
    return at(step, {
      id,
      needs: unlessEmpty(needs),
      if: condition,
      approval: { with: { timeout: APPROVAL_PATIENCE } },
    });

  const minutes = step.get("timeout_minutes");
  return at(step, {
    id,
    needs: unlessEmpty(needs),
    if: condition,
    timeout: at(minutes, minutes.exists && minutes.text() !== "0" ? `${minutes.text()}m` : undefined),
    "on-failure": step.get("continue_on_error").flag() ? { errors: "all", action: "ignore" } : undefined,
    cache: translateCache(step.get("cache")),
    services: translateServices(step.get("services")),
    run: translateRun(step),
  });
}

function translateRun(step: Written): NativeMap {
  const image = verbatim(step.needed("image", "a step"));
  const folder = step.get("working_dir");
  const path = folder.text();
  const inside = path === undefined ? undefined : posix.relative("/workspace", posix.resolve("/workspace", path));
  const workdir = at(folder, inside?.startsWith("..") ? path : inside || undefined);
  const secrets = step
    .get("secrets")
    .items()
    .map((name) => [name.text() ?? "", at(name, embed(member("secrets", name.text() ?? "")))]);
  return {
    container: workdir ? { image, workdir } : image,
    env: unlessEmpty({ ...Object.fromEntries(secrets), ...translateEnv(step.get("env")) }),
    script: unlessEmpty(step.get("commands").items().map(verbatim)),
  };
}

/** A value that is only `$NAME` is the secret of that name. */
function translateEnv(env: Written): NativeMap {
  return Object.fromEntries(
    env.entries().map(([name, value]) => {
      const [, bare, braced] = /^\$(?:(\w+)|\{(\w+)\})$/.exec(value.text() ?? "") ?? [];
      const secret = bare ?? braced;
      return [name, secret ? at(value, embed(member("secrets", secret))) : (verbatim(value) ?? "")];
    }),
  );
}

/** Each is reached by its image's name. */
function translateServices(list: Written): Native {
  const services = new Map<string, Native>();
  for (const service of list.items()) {
    service.checkKeys(["image", "env"]);
    const image = service.needed("image", "a service");
    const host = image.text()?.split("@")[0]?.split("/").at(-1)?.split(":")[0] || "service";
    if (services.has(host)) image.error(`another service of this step has the host name "${host}"`);
    services.set(host, at(service, { image: verbatim(image), env: unlessEmpty(translateEnv(service.get("env"))) }));
  }
  return unlessEmpty(Object.fromEntries(services));
}

function translateCache(cache: Written): Native {
  if (!cache.exists) return undefined;
  cache.checkKeys(["key", "paths"]);
  const key = verbatim(cache.needed("key", "a cache"));
  return at(cache, { key, path: unlessEmpty(cache.needed("paths", "a cache").items().map(verbatim)) });
}

/** `=~` tests a glob here, and not a regular expression. */
function translateCondition(written: Written): Native {
  const text = written.text()?.trim();
  if (!text) return undefined;
  const [, variable, operator = "", quoted, value = quoted ?? ""] = CONDITION.exec(text) ?? [];
  if (!variable) return written.error('a condition is "branch", then ==, !=, =~ or !~, then text in double quotes');
  if (variable !== "branch") return written.error(`unknown variable "${variable}": a condition can only test "branch"`);
  const test = operator.endsWith("~") ? globTest(value) : `branch ${operator} ${quote(value)}`;
  return at(written, operator === "!~" ? `\${{ !${test} }}` : test);
}

/** One `**` stands for any text, also inside a segment. Braces are plain characters. */
function globTest(glob: string): string {
  const sides = glob.split("**");
  if (sides.length === 2) return `branch.matches(${quote(sides.map(escapeRegex).join(".*"))})`;
  return `glob(branch, ${quote(glob.replace(/[{}]/g, "\\$&"))})`;
}
