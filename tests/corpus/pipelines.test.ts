import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkFile } from "@switchyard/pipeline";
import { describe, expect, test } from "vitest";
import { schemaErrors } from "../support/editor-schema.ts";

const corpus = process.env.SWITCHYARD_CORPUS;
if (!corpus) throw new Error("set SWITCHYARD_CORPUS to the folder that holds pipelines/");

const filesIn = (folder) =>
  readdirSync(join(corpus, "pipelines", folder)).map((name) => [
    name,
    readFileSync(join(corpus, "pipelines", folder, name), "utf8"),
  ]);
const errorsOf = (text) => checkFile(text).problems.filter(({ severity }) => severity === "error");
const manual = readFileSync(new URL("../../docs/pipelines.md", import.meta.url), "utf8").split("## Not supported")[1];

test.each(filesIn("design"))("the trigger proposal's %s is valid", (_, text) => {
  expect([...errorsOf(text), ...schemaErrors(text)]).toEqual([]);
});

test.each(filesIn("design-broken"))("its %s is refused as YAML, with a hint", (_, text) => {
  expect(errorsOf(text)[0].message).toMatch(/^not valid YAML: .*; /);
});

describe.each(filesIn("spec"))("Harness's %s", (_, file) => {
  test.each(file.split(/^---.*$/m).filter((text) => /^\w/m.test(text)))(
    "document %# is valid, or refused by a documented name",
    (text) => {
      const errors = errorsOf(text);
      if (errors.length === 0) expect(schemaErrors(text)).toEqual([]);
      for (const { message } of errors) {
        const [, feature] = /"(.+?)".* is not supported: .*only Harness hosts$/.exec(message) ?? [];
        expect(manual.toLowerCase(), message).toContain(feature);
      }
    },
  );
});
