import type { Shell } from "@switchyard/expression";
import type { RunDocument } from "../schema/step.ts";
import type { Site } from "./site.ts";

interface Kept {
  name: string;
  /** The variable that names the output file. */
  file: string;
}

interface Frame {
  before: string;
  after: string;
}

/** The trap serves an early exit, and the last line a script that sets a trap of its own. Base64 keeps line breaks. */
function shellFrame(kept: Kept[]): Frame {
  const writes = kept.map(
    ({ name, file }) =>
      `printf '${name}=__B64__%s\\n' "$(printf %s "\${${name}-}" | base64 | tr -d '\\n')" >>"$${file}";`,
  );
  return {
    // On the script's first line, so that the shell's line numbers stay right.
    before: `switchyard_keep() { [ -z "\${switchyard_kept-}" ] || return 0; switchyard_kept=1; ${writes.join(" ")} }; trap switchyard_keep EXIT; `,
    after: 'switchyard_code=$?; switchyard_keep; exit "$switchyard_code"\n',
  };
}

function pythonFrame(kept: Kept[]): Frame {
  const os = '__import__("os")';
  const write = ({ name, file }: Kept): string =>
    `__import__("atexit").register(lambda: print("${name}=__B64__" + __import__("base64").b64encode(${os}.environ.get("${name}", "").encode()).decode(), file=open(${os}.environ["${file}"], "a"), flush=True))`;
  return { before: `${kept.map(write).join("; ")}\n`, after: "" };
}

const FRAMES: Record<Shell, (kept: Kept[]) => Frame> = { sh: shellFrame, bash: shellFrame, python: pythonFrame };

/** The text around a script that copies the variables of `output` into the output files when it ends. */
export function compileOutputs(outputs: RunDocument["output"], site: Site, shell: Shell): Frame {
  const kept = site.each(outputs, (output, at): Kept | undefined => {
    const { name = "", mask = false } = typeof output === "string" ? { name: output } : output;
    if (typeof output === "object") at.ignore(output, { scope: "every output can be read by the whole run" });
    if (!/^[A-Za-z_]\w*$/.test(name)) return at.error("an output must be the name of a variable");
    return { name, file: mask ? "HARNESS_OUTPUT_SECRET_FILE" : "HARNESS_OUTPUT_FILE" };
  });
  return kept.length > 0 ? FRAMES[shell](kept) : { before: "", after: "" };
}
