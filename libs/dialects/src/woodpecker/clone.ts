import type { Scope } from "../family/scope.ts";
import { nativeStep } from "../family/step.ts";
import { at, escapeText, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { namedItems, type StepSetting, translateStep } from "./step.ts";

const GIT_PLUGIN = /(?:^|\/)(?:plugin-git|plugins\/git|drone\/git|crow-plugins\/clone)(?:[:@]|$)/;
const SETTINGS = [
  "depth",
  "partial",
  "tags",
  "recursive",
  "lfs",
  "skip_verify",
  "remote",
  "path",
  "ref",
  "branch",
  "sha",
];

/** The stage's own clone, and the steps that come before all others. The git plugin is replaced by the native clone. */
export function translateClone(workflow: Written, setting: StepSetting): { clone: Native; steps: Native[] } {
  const { scope, checkout } = setting;
  const written = workflow.get("clone");
  if (scope.fixed(workflow.get("skip_clone")).flag()) {
    written.ignore('"skip_clone" is set');
    return { clone: false, steps: [] };
  }
  if (!written.exists) return { clone: { path: checkout || undefined, submodules: true }, steps: [] };
  let clone: Native = false;
  const steps = namedItems(written, "clone", scope).map(([name, step], index) => {
    if (step.get("image").exists && !GIT_PLUGIN.test(step.get("image").text() ?? "")) {
      step.get("image").warn("this image runs as an ordinary step, without the forge's credentials");
      return nativeStep(translateStep(name, step, setting), []);
    }
    const settings = at(step, settingsOf(step, checkout, scope));
    if (index > 0) return at(step, { name: escapeText(name), clone: settings });
    clone = settings;
    return undefined;
  });
  return { clone, steps };
}

function settingsOf(step: Written, checkout: string, scope: Scope): NativeMap {
  step.checkKeys(["name", "image", "pull", "settings", ...SETTINGS], { unknown: "warning" });
  step.get("settings").checkKeys(SETTINGS, { unknown: "warning" });
  const get = (key: string): Written => (step.has(key) ? step : step.get("settings")).get(key);
  const flag = (key: string): boolean | undefined => scope.fixed(get(key)).flag();
  const path = [checkout, scope.text(get("path"))?.value].filter(Boolean).join("/");
  return {
    repo: scope.text(get("remote")),
    ref: unlessEmpty({ name: scope.text(get("ref")) ?? scope.text(get("branch")), sha: scope.text(get("sha")) }),
    path: at(get("path"), path || undefined),
    depth: scope.text(get("depth")) ?? (flag("partial") === false || flag("tags") ? 0 : undefined),
    submodules: flag("recursive") ?? true,
    tags: flag("tags"),
    lfs: flag("lfs"),
    insecure: flag("skip_verify"),
  };
}
