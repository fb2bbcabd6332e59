import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { join } from "node:path";
import { install, root } from "./lib/install.js";

const PARSERS = [
  "libs/expression/test",
  "libs/triggers/test/patterns.test.ts",
  "libs/triggers/test/parse-on.test.ts",
  "libs/pipeline/test",
  "libs/dialects/test",
  "libs/values/test",
];

install();
const env = { PROPERTY_SEED: String(randomInt(2 ** 31)), PROPERTY_SCALE: "20", ...process.env };
console.log(`PROPERTY_SEED=${env.PROPERTY_SEED} PROPERTY_SCALE=${env.PROPERTY_SCALE}`);
const given = process.argv.slice(2);
const args = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--testTimeout=0", "--silent=false"];
const options = { cwd: root, env, stdio: "inherit" };
process.exit(spawnSync(process.execPath, [...args, ...(given.length > 0 ? given : PARSERS)], options).status ?? 1);
