import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const PURE = ["values", "events", "expression", "pipeline", "triggers", "dialects"].map((name) => `libs/${name}`);
const PURE_MAY_USE = [
  "node:crypto",
  "node:util",
  "node:path",
  "zod",
  "yaml",
  "re2js",
  "croner",
  "fastest-levenshtein",
  "lru-cache",
];
const IO_GLOBAL = /(?<![\w.'"`-])(fetch\(|process\.[a-z]|console\.[a-z]|setTimeout\(|setInterval\(|require\()/;
const IMPORT = /^(?:import|export)\b[\w\s,{}*]*?\bfrom "([^"]+)"|^import "([^"]+)"|\bimport\("([^"]+)"\)/gm;
const API_TYPES = /^import type \{[^}]*\} from "@switchyard\/api";/gm;

const packages = ["apps", "libs", "services"].flatMap((group) =>
  readdirSync(join(root, group)).map((name) => {
    const folder = `${group}/${name}`;
    return { folder, ...JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8")) };
  }),
);
const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
const importsOf = (source) => [...source.matchAll(IMPORT)].map((found) => found[1] ?? found[2] ?? found[3]);

const sourcesOf = ({ folder }) =>
  readdirSync(join(root, folder, "src"), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => ({
      file: join(folder, "src", name),
      source: readFileSync(join(root, folder, "src", name), "utf8"),
    }));

function faultOf({ folder, dependencies = {} }, file, specifier) {
  if (specifier.startsWith(".")) {
    const target = normalize(join(dirname(file), specifier));
    return target.startsWith(`${folder}/`) || target === "package.json" ? undefined : "reaches outside its package";
  }
  const name = packageOf(specifier);
  const target = packages.find((each) => each.name === name)?.folder;
  if (target?.startsWith("apps/")) return "imports an app";
  if (target?.startsWith("services/") && folder !== "apps/cli") return "imports a service";
  if (PURE.includes(folder) && !PURE.includes(target) && !PURE_MAY_USE.includes(name)) return "is pure, but may do I/O";
  if (name.startsWith("@nats-io/") && folder !== "libs/bus") return "talks to NATS outside libs/bus";
  return isBuiltin(specifier) || name in dependencies ? undefined : "is not in its package.json";
}

function faultsOf(owner, { file, source }) {
  // Of node:net, this one function only reads text.
  const kept = source.replace('import { isIP } from "node:net";', "");
  const faults = importsOf(owner.folder === "apps/console" ? kept.replace(API_TYPES, "") : kept).map((specifier) => [
    specifier,
    faultOf(owner, file, specifier),
  ]);
  if (PURE.includes(owner.folder)) faults.push([IO_GLOBAL.exec(source)?.[0], "is pure, but may do I/O"]);
  return faults.filter(([what, fault]) => what && fault).map(([what, fault]) => `${file}: ${fault}: ${what}`);
}

test.each(packages)("$folder keeps to its boundaries and lists only what it uses", (owner) => {
  const sources = sourcesOf(owner);
  expect(sources.flatMap((each) => faultsOf(owner, each))).toEqual([]);
  const used = sources.flatMap(({ source }) => importsOf(source)).map(packageOf);
  expect(Object.keys(owner.dependencies ?? {}).filter((name) => !used.includes(name))).toEqual([]);
});

test.each([
  ["services/api", 'import { matcher } from "@switchyard/matcher";', "imports a service"],
  ["libs/bus", 'const { api } = await import("@switchyard/api");', "imports a service"],
  ["services/api", 'export {\n  a,\n} from "../../matcher/src/index.ts";', "reaches outside its package"],
  ["services/api", 'import { connect } from "@nats-io/transport-node";', "talks to NATS"],
  ["apps/console", 'import { api } from "@switchyard/api";', "imports a service"],
  ["services/api", 'import "tar";', "is not in its package.json"],
  ["libs/pipeline", 'import { readFile } from "node:fs/promises";', "is pure"],
  ["libs/triggers", 'import type { Bus } from "@switchyard/bus";', "is pure"],
  ["libs/events", "const reply = await fetch(url);", "is pure"],
  ["libs/expression", "const home = process.env.HOME;", "is pure"],
])("in %s, %j is caught", (folder, source, fault) => {
  const owner = packages.find((each) => each.folder === folder);
  expect(faultsOf(owner, { file: `${folder}/src/index.ts`, source })).toEqual([expect.stringContaining(fault)]);
});
