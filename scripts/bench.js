import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundle, SERVER_BUILD } from "./lib/bundle.js";
import { install } from "./lib/install.js";

const PROGRAMS = {
  bench: "bench/src/main.ts",
  floor: "bench/src/programs/floor.ts",
  "idle-executor": "bench/src/programs/idle-executor.ts",
};

install();
const folder = mkdtempSync(join(tmpdir(), "switchyard-bench-"));
// Ctrl-C reaches the benchmark too, and the folder must still go.
process.on("SIGINT", () => {});
try {
  await bundle(folder);
  const { build } = await import("esbuild");
  await build({ ...SERVER_BUILD, entryPoints: PROGRAMS, outdir: folder });
  const args = [join(folder, "bench.js"), ...process.argv.slice(2)];
  process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
