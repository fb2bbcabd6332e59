import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "./install.js";

const ASSETS = "/console/assets";

const page = (pathOf) => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Switchyard</title>
<link rel="icon" href="${pathOf(/^logo-.*\.svg$/)}">
<link rel="stylesheet" href="${pathOf(/^styles-.*\.css$/)}">
<script type="module" src="${pathOf(/^main-.*\.js$/)}"></script>
</head>
<body><div id="root"></div><noscript>The console needs JavaScript.</noscript></body>
</html>
`;

/** The web console as the module that stands for `services/api/src/console/files.ts`, and the files it came from. */
export async function buildConsole(build) {
  const { metafile, outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: { main: "apps/console/src/main.tsx", styles: "apps/console/src/styles/index.css" },
    outdir: join(root, "assets"),
    publicPath: ASSETS,
    entryNames: "[name]-[hash]",
    bundle: true,
    format: "esm",
    target: ["chrome123", "firefox120", "safari17.5"],
    splitting: true,
    minify: true,
    loader: { ".svg": "file", ".woff2": "file" },
    legalComments: "none",
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  const names = outputFiles.map(({ path }) => basename(path));
  const contents = [
    ["index.html", page((pattern) => `${ASSETS}/${names.find((name) => pattern.test(name))}`)],
    ...outputFiles.map((file, at) => [`assets/${names[at]}`, file.contents]),
  ];
  const files = Object.fromEntries(contents.map(([path, content]) => [path, gzipSync(content).toString("base64")]));
  return { source: `export const files = ${JSON.stringify(files)};`, inputs: Object.keys(metafile.inputs) };
}
