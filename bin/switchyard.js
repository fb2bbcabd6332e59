#!/usr/bin/env node
import { existsSync } from "node:fs";

const [major, minor] = process.versions.node.split(".").map(Number);
const bundle = new URL("../dist/switchyard.js", import.meta.url);

if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Switchyard needs Node 20.19 or newer; this is ${process.versions.node}.`);
  process.exit(1);
}
if (!existsSync(bundle)) {
  console.error("Switchyard is not built yet. Run: npm run build");
  process.exit(1);
}
await import(bundle.href);
