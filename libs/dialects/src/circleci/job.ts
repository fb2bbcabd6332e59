import { hostOf, unconverted, withCaches } from "../hosted/stage.ts";
import { at, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import type { Bound, Scope } from "./scope.ts";
import { addSteps, type JobState } from "./steps.ts";

const EXECUTOR_KEYS =
  "description parameters docker machine macos resource_class working_directory environment shell".split(" ");
const NO_MACHINE = "its steps run in the default image, with bash and git; give a container to those that need more";

/** The stage for a job. `use` is its entry in a workflow, which may add steps. */
export function translateJob(job: Bound, use: Bound): NativeMap {
  const { value, scope } = job;
  const ignored = {
    parallelism: "the job runs once; use a strategy to split it",
    machine: NO_MACHINE,
    macos: NO_MACHINE,
  };
  const executor = executorOf(job);
  value.checkKeys([...EXECUTOR_KEYS, "executor", "steps"], { unknown: "warning", ignored });
  executor?.value.checkKeys(EXECUTOR_KEYS, { unknown: "warning", ignored });
  const setting = (key: string): Bound => {
    const holder = value.has(key) || !executor ? job : executor;
    return { value: holder.value.get(key), scope: holder.scope };
  };
  const textOf = (key: string): string | undefined => setting(key).scope.text(setting(key).value);
  const docker = setting("docker");
  const [primary, ...others] = docker.value.items();
  primary?.checkKeys(["image", "auth", "environment", "name"], { unknown: "warning" });
  const state: JobState = {
    container: primary ? imageOf(primary, docker.scope) : {},
    shell: textOf("shell"),
    folder: textOf("working_directory")?.replace(/\/$/, "") ?? "~/project",
    clone: false,
    steps: [],
    caches: new Map(),
    restores: [],
    hasBashEnv: false,
  };
  addSteps(use.value.get("pre-steps"), use.scope, state);
  addSteps(value.get("steps"), scope, state);
  addSteps(use.value.get("post-steps"), use.scope, state);
  if (state.steps.length === 0) state.steps.push(unconverted(value));
  for (const { key, from } of state.restores) {
    if (!state.caches.has(key)) from.warn("this key is left out: a job restores only the whole keys that it saves");
  }
  const size = textOf("resource_class");
  if (size !== undefined)
    setting("resource_class").value.warn('the size is left out; give a container "cpu" and "memory"');
  const env = {
    ...(primary && docker.scope.env(primary.get("environment"))),
    ...executor?.scope.env(executor.value.get("environment")),
    ...scope.env(value.get("environment")),
  };
  return {
    platform: size?.startsWith("arm.") ? { arch: "arm64" } : undefined,
    env: unlessEmpty(env),
    clone: state.clone,
    services: unlessEmpty(Object.fromEntries(others.map((service) => serviceOf(service, docker.scope)))),
    ...withCaches(
      state.steps,
      [...state.caches.values()].map((cache) => ({ after: 0, cache })),
    ),
  };
}

function executorOf({ value: job, scope: outer }: Bound): Bound | undefined {
  const { value, scope } = outer.follow(job.get("executor"));
  if (!value.exists) return undefined;
  const name = scope.text(value.isMap ? value.get("name") : value) ?? "";
  return (
    scope.call("executors", name, value, value, ["name"]) ??
    value.warn(`the executor "${name}" is not known, so ${NO_MACHINE}`)
  );
}

/** In `auth`, `$NAME` is a variable of the project, which is a secret here. */
function imageOf(container: Written, scope: Scope): NativeMap {
  const login = ["username", "password"].map((key) => [
    key,
    scope.text(container.get("auth").get(key))?.replace(/^\$\{?(\w+)\}?$/, "$${{ secrets.$1 }}"),
  ]);
  return {
    image: scope.text(container.needed("image", "a container")),
    credentials: unlessEmpty(Object.fromEntries(login)),
  };
}

function serviceOf(service: Written, scope: Scope): [string, Native] {
  service.checkKeys(["image", "auth", "environment", "name", "command", "entrypoint"], { unknown: "warning" });
  const container = imageOf(service, scope);
  const host = hostOf(scope.text(service.get("name")) ?? String(container.image).replace(/^.*\/|[:@].*$/g, ""));
  service.warn(`this container is reached as "${host}", and not as localhost; list its "ports" to wait for it`);
  const words = (list: Written): Native =>
    unlessEmpty(list.isList ? list.items().map((word) => scope.text(word)) : (scope.text(list)?.split(/\s+/) ?? []));
  const own = { entrypoint: words(service.get("entrypoint")), args: words(service.get("command")) };
  return [host, at(service, { ...container, ...own, env: scope.env(service.get("environment")) })];
}
