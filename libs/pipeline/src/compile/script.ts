import {
  assembleScript,
  type Expression,
  originOf,
  type ScriptPart,
  type Shell,
  type Template,
  widestOrigin,
} from "@switchyard/expression";
import { originOfReference, type Refinement } from "../origins.ts";
import type { ScriptPlan } from "../plan.ts";
import type { RunDocument } from "../schema/step.ts";
import { compileOutputs } from "./script-outputs.ts";
import type { Site } from "./site.ts";
import { compileText, originAt } from "./text.ts";

const WITH_DEFAULTS: Refinement = {
  input: ({ type, written, origin }) => (written?.kind === "constant" && type !== "secret" ? "file" : origin),
  text: ({ origin }) => origin,
};

export const unsafeInScript = (place: string, shell: Shell): string =>
  `a value from outside the pipeline file cannot stand safely in ${place}; ` +
  `put it in the step's "env:" and read ${shell === "python" ? "os.environ" : "that variable"} where it is only data`;

/** `site` is the step's `run`; `lines` is where the script itself was written. */
export function compileScript(run: RunDocument, site: Site, lines: Site): ScriptPlan | undefined {
  const shell = run.shell === "powershell" || run.shell === "pwsh" ? "sh" : (run.shell ?? "sh");
  if (run.shell && run.shell !== shell)
    site.in("shell").error(`"${run.shell}" is not supported: use sh, bash or python`);
  if (run.script === undefined) {
    site.ignore(run, { shell: "there is no script", output: "there is no script" });
    return undefined;
  }
  const texts = lines.each(run.script, (line, at) => ({ at, text: compileText(line, at) }));
  const holes: { expression: Expression; at: Site }[] = [];
  const parts = texts.flatMap(({ at, text }): ScriptPart[] => [
    ...text.template.map((part): ScriptPart => {
      if (typeof part === "string") return part;
      return originAt(part, at) === "file" ? "x" : { variable: String(holes.push({ expression: part, at }) - 1) };
    }),
    "\n",
  ]);
  const { unsafe, risky } = assembleScript(parts, shell);
  for (const { variable, place } of risky) {
    const hole = holes[Number(variable)];
    if (!hole || originAt(hole.expression, hole.at) !== "outside") continue;
    const remedy = 'pass it as data (awk -v, envsubst), or through an input with a "pattern"';
    hole.at.warn(`text in ${place} can run commands; ${remedy}`, { offset: hole.expression.at });
  }
  for (const { variable, place } of unsafe) {
    const hole = holes[Number(variable)];
    if (!hole) continue;
    const { expression, at } = hole;
    const [message, focus] = [unsafeInScript(place, shell), { offset: expression.at }];
    // A literal default is inlined. Rendering checks again, and refuses a caller's value.
    const isDefaulted =
      originOf(expression, (reference) => originOfReference(reference, at.bindings, WITH_DEFAULTS)) === "file";
    if (isDefaulted) at.warn(`the step will fail if a caller sets this input: ${message}`, focus);
    else at.error(message, focus);
  }
  const { before, after } = compileOutputs(run.output, site.in("output"), shell);
  const template: Template = [before, ...texts.flatMap(({ text }) => [...text.template, "\n"]), after];
  return {
    shell,
    text: { template, bindings: site.bindings, origin: widestOrigin(texts.map(({ text }) => text.origin)) },
  };
}
