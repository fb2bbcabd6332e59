import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { install, root } from "./lib/install.js";

// The other folders under tests/ are slow, or need a cluster or recorded webhooks: see docs/development.md.
const EVERYDAY = ["apps/", "chaos/", "libs/", "services/", "tests/e2e/"];

install();
const given = process.argv.slice(2);
const vitest = join(root, "node_modules/vitest/vitest.mjs");
const args = given.some((word) => !word.startsWith("-")) ? given : [...EVERYDAY, ...given];
process.exit(spawnSync(process.execPath, [vitest, "run", ...args], { cwd: root, stdio: "inherit" }).status ?? 1);
