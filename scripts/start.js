import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { bundle } from "./lib/bundle.js";
import { install, root } from "./lib/install.js";

const BIN = "bin/switchyard.js";
const EXAMPLE = ["send", "examples/events/pipeline-failed.json", "--follow"];
const NEXT = [
  ["runs show triage-failure", "the run above, step by step"],
  ["send cost_spike resource=production-eu increasePercent=12", "an event that starts nothing, and why"],
  ["send examples/events/push.json --follow", "a matrix build"],
  ["runs start release -i version=1.4.0 -i environment=production", "a run that waits for a person"],
  ["runs approve release", "let it go on"],
  ["--help", "everything else"],
];

const flags = process.argv.slice(2);
const { values } = parseArgs({ options: { "data-dir": { type: "string" } }, strict: false });
const dataDir = values["data-dir"] ?? process.env.SWITCHYARD_DATA_DIR ?? ".switchyard";
const env = { ...process.env, SWITCHYARD_DATA_DIR: dataDir, SWITCHYARD_URL: "" };
env.SWITCHYARD_LOG_LEVEL ??= "warn";
const switchyard = (args, stdout) =>
  spawn(process.execPath, [BIN, ...args], { cwd: root, env, stdio: ["ignore", stdout, "inherit"] });

async function showExample(signInLink) {
  console.log(`\n$ ${BIN} ${EXAMPLE.join(" ")}`);
  const [code] = await once(switchyard(EXAMPLE, "inherit"), "exit");
  if (code !== 0) console.error("The example did not succeed; the lines above say why.");
  const width = Math.max(...NEXT.map(([command]) => command.length));
  console.log("\nThe server keeps running; Ctrl-C stops it. In another terminal, in this folder, try:\n");
  if (dataDir !== ".switchyard") console.log(`  export SWITCHYARD_DATA_DIR=${JSON.stringify(dataDir)}`);
  for (const [command, purpose] of NEXT) console.log(`  ${BIN} ${command.padEnd(width)}  # ${purpose}`);
  console.log(`\nOr open the console. This link signs you in, once:\n\n  ${signInLink}`);
  console.log("\nFiles in examples/pipelines are reloaded when you save them.");
}

install();
await bundle(join(root, "dist"));
const server = switchyard(["up", "--pipelines", "examples/pipelines", ...flags], "pipe");
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => server.kill(signal));
server.on("exit", (code) => {
  process.exitCode = code ?? 1;
});
let signInLink;
createInterface(server.stdout).on("line", (line) => {
  console.log(line);
  signInLink ??= /http\S+#sign-in=\S+/.exec(line)?.[0];
  // The banner's last line.
  if (line.includes("reloaded on change")) void showExample(signInLink);
});
