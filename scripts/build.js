import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundle } from "./lib/bundle.js";
import { install, root } from "./lib/install.js";

const { values } = parseArgs({ options: { out: { type: "string", default: join(root, "dist") } } });
install();
console.error(`Built ${await bundle(resolve(values.out))}`);
