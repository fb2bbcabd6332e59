#!/usr/bin/env node
process.env.SWITCHYARD_KUBECTL = "1";
await import("./switchyard.js");
