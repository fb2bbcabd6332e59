import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle, SERVER_BUILD } from "./lib/bundle.js";
import { install } from "./lib/install.js";

install();
const folder = mkdtempSync(join(tmpdir(), "switchyard-chaos-build-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
// By way of "exit", where the run ends its processes.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(130));
await bundle(join(folder, "product"));
const { build } = await import("esbuild");
const runner = join(folder, "chaos.mjs");
await build({ ...SERVER_BUILD, splitting: false, entryPoints: ["chaos/src/main.ts"], outfile: runner });
await import(pathToFileURL(runner));
