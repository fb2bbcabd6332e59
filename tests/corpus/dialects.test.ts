import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { detectDialect, translate } from "@switchyard/dialects";
import { checkFile } from "@switchyard/pipeline";
import { describe, expect, test } from "vitest";
import { schemaErrors } from "../support/editor-schema.ts";

const corpus = process.env.SWITCHYARD_CORPUS;
if (!corpus) throw new Error("set SWITCHYARD_CORPUS to the folder that holds dialects/");

describe.each(["woodpecker", "featherci"])("%s", (dialect) => {
  const folder = join(corpus, "dialects", dialect);
  test.each(readdirSync(folder))("%s is detected, and translated unless it is broken", (path) => {
    const file = { path, text: readFileSync(join(folder, path), "utf8") };
    expect(detectDialect(file)).toBe(dialect);
    const { yaml, problems } = translate(dialect, [file]);
    const errors = problems.filter(({ severity }) => severity === "error");
    if (/broken|invalid/.test(path)) expect([yaml, errors[0].line > 1]).toEqual([undefined, true]);
    else expect([...errors, ...checkFile(yaml).problems, ...schemaErrors(yaml)]).toEqual([]);
  });
});
