import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkFile } from "@switchyard/pipeline";
import { expect, test } from "vitest";
import { DIALECT_NAMES, detectDialect, translate } from "../../libs/dialects/src/index.ts";

const corpus = process.env.SWITCHYARD_CORPUS;
if (!corpus) throw new Error("set SWITCHYARD_CORPUS to the folder that holds dialects/");
const folder = join(corpus, "dialects/github-actions");
const KNOWN_ACTION = /actions\/(?:checkout|cache|setup-(?:node|go|python|java))@|setup-ruby@/;

test.each(readdirSync(folder))(
  "%s converts, keeps its commands, and warns of each action that it leaves out",
  (path) => {
    const text = readFileSync(join(folder, path), "utf8");
    expect(detectDialect({ path, text }, DIALECT_NAMES)).toBe("github-actions");
    const { yaml, problems } = translate("github-actions", [{ path, text }]);
    expect(checkFile(yaml).problems).toEqual([]);
    for (const [at, line] of text.split("\n").entries()) {
      const command = /^[\s-]*run: ([^|].*)/.exec(line)?.[1];
      if (command) expect(yaml).toContain(command.trim());
      if (!/^[\s-]*uses:/.test(line)) continue;
      const isLeftOut = problems.some((problem) => problem.line === at + 1 && problem.message.includes("left out"));
      expect([line, isLeftOut]).toEqual([line, !KNOWN_ACTION.test(line)]);
    }
  },
);
