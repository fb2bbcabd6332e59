import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { root } from "./lib/install.js";

const text = (value) => ({ type: "string", default: value });
const { values } = parseArgs({
  options: { bundle: text(join(root, "dist")), name: text("switchyard"), tag: text("dev"), base: text("") },
});

// Builds NAME:TAG and NAME-step:TAG from a bundle that is already built, and so without a network.
const context = mkdtempSync(join(tmpdir(), "switchyard-image-"));
try {
  for (const file of ["Dockerfile", "LICENSE"]) cpSync(join(root, file), join(context, file));
  cpSync(values.bundle, join(context, "dist"), { recursive: true });
  const bases = values.base ? [`BASE=${values.base}`, `STEP_BASE=${values.base}`] : [];
  const buildArgs = ["BUNDLE=dist", ...bases].flatMap((each) => ["--build-arg", each]);
  for (const [target, name] of Object.entries({ server: values.name, step: `${values.name}-step` })) {
    const args = ["build", "--quiet", ...buildArgs, "--target", target, "--tag", `${name}:${values.tag}`, context];
    execFileSync("docker", args, { stdio: ["ignore", "ignore", "inherit"] });
    console.log(`${name}:${values.tag}`);
  }
} finally {
  rmSync(context, { recursive: true, force: true });
}
