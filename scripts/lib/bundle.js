import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildConsole } from "./console.js";
import { root } from "./install.js";
import { noticesFor } from "./notices.js";

// Bundled CommonJS packages call `require` for Node's own modules.
const BANNER =
  'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);';

export const SERVER_BUILD = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "esm",
  // Each `import()` becomes a file of its own, so a command loads only what it uses.
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  // Optional speed-ups that `ws` tries to load.
  external: ["bufferutil", "utf-8-validate"],
  banner: { js: BANNER },
  legalComments: "none",
  logLevel: "warning",
};

/** Writes the whole product, with no dependency left to install, to `folder`. Gives the path of its entry. */
export async function bundle(folder) {
  const { build } = await import("esbuild"); // It is there only after the install.
  const webConsole = buildConsole(build);
  const embedConsole = ({ onLoad }) =>
    onLoad({ filter: /services\/api\/src\/console\/files\.ts$/ }, async () => ({
      contents: (await webConsole).source,
    }));
  const { metafile, outputFiles } = await build({
    ...SERVER_BUILD,
    entryPoints: { switchyard: "apps/cli/src/main.ts" },
    outdir: folder,
    plugins: [{ name: "console", setup: embedConsole }],
    metafile: true,
    // Written below, so that a failed build leaves the last good one.
    write: false,
  });
  rmSync(join(folder, "chunks"), { recursive: true, force: true });
  mkdirSync(join(folder, "chunks"), { recursive: true });
  for (const { path, contents } of outputFiles) writeFileSync(path, contents);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }\n');
  const inputs = [...Object.keys(metafile.inputs), ...(await webConsole).inputs];
  writeFileSync(join(folder, "THIRD-PARTY-NOTICES.txt"), noticesFor(inputs));
  return join(folder, "switchyard.js");
}
