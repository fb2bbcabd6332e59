import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { testFolder } from "../../../tests/support/index.ts";
import { oneStage, simulate } from "./simulator.ts";

test.each([
  ["sh", "A=<+trigger.x>", 0],
  ["sh", "A=<+trigger.x>; exit 0; A=late", 0],
  ["bash", "#!/bin/bash\ntrap 'true' EXIT\nA=<+trigger.x>", 0],
  ["sh", "A=<+trigger.x>; false && true", 1],
])("%s keeps the variables that output names after %j", (shell, script, status) => {
  const [{ action, vars }] = simulate(oneStage([{ run: { shell, script, output: ["A"] } }]), {
    trigger: { x: "a\nb" },
  }).tasks;
  const file = join(testFolder(), "outputs");
  const env = { ...vars, PATH: process.env.PATH, HARNESS_OUTPUT_FILE: file };
  expect(spawnSync(shell, ["-ec", action.script.text], { env, stdio: "ignore" }).status).toBe(status);
  expect(readFileSync(file, "utf8")).toBe(`A=__B64__${btoa("a\nb")}\n`);
});
