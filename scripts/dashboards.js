import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { dashboards } from "./lib/dashboards.js";
import { root } from "./lib/install.js";

const folder = join(root, "charts/switchyard/dashboards");
for (const [name, dashboard] of Object.entries(dashboards))
  writeFileSync(join(folder, name), JSON.stringify(dashboard));
execFileSync(join(root, "node_modules/.bin/biome"), ["format", "--write", folder], { cwd: root, stdio: "inherit" });
