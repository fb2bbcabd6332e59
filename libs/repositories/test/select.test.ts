import fc from "fast-check";
import { expect, test } from "vitest";
import { configsAmong, consideredIn } from "../src/configs.ts";
import { nameWithin } from "../src/found.ts";
import { selectConfigs } from "../src/select.ts";
import { monorepoOf, repositoriesSchema } from "../src/settings.ts";

const folder = fc.array(fc.constantFrom("a/", "ab/", "b/"), { maxLength: 3 }).map((parts) => parts.join(""));
const among = (paths) => configsAmong(paths.map((path) => ({ path, isFolder: false })));

test("each selection is what a plain search gives", () => {
  fc.assert(
    fc.property(fc.array(folder), fc.array(folder, { minLength: 1 }), (homes, changed) => {
      const configs = among(homes.map((home) => `${home}.drone.yml`));
      const above = changed.map((file) =>
        homes.filter((home) => file.startsWith(home)).sort((a, b) => b.length - a.length),
      );
      const nearest = above.flatMap((found) => found.slice(0, 1));
      for (const [select, wanted] of Object.entries({ nearest, first: nearest.slice(0, 1), all: above.flat() })) {
        const choices = selectConfigs(
          configs,
          changed.map((each) => `${each}file`),
          { select },
        );
        const selected = choices.filter(({ isSelected }) => isSelected).map(({ config }) => config.path);
        expect(new Set(selected)).toEqual(new Set(wanted.map((home) => `${home}.drone.yml`)));
      }
    }),
  );
});

test("only a config's own names count, and the first kind in a folder", () => {
  const paths = [
    "x.drone.yml",
    "a/.harness/sub/x.yaml",
    "b/.drone.yml",
    "b/.woodpecker/z.YML",
    "c/.featherci/workflow.yml",
  ];
  expect(among(paths)).toMatchObject([
    { folder: "b", path: "b/.woodpecker/", dialect: "woodpecker", shadows: ["b/.drone.yml"] },
    { folder: "c", dialect: "featherci" },
  ]);
});

test("a consider file gives the same paths however its lines end", () => {
  fc.assert(
    fc.property(fc.array(folder), fc.constantFrom("\n", "\r\n", "\r", " \n\n# note\n"), (homes, ending) => {
      const paths = homes.map((home) => `${home}.drone.yml`);
      expect(consideredIn(paths.map((path) => `./${path}`).join(ending)).map(({ path }) => path)).toEqual(paths);
    }),
  );
});

test("any folder gives a fit name within its repository's", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme", maxLength: 300, size: "max" }), (path) => {
      expect(nameWithin({ name: "app" }, path, "ci")).toMatch(/^app\.[\w.-]{1,124}$/);
    }),
  );
});

test("the allow-list says which repositories are monorepos, unless one says so itself", () => {
  const settings = repositoriesSchema.parse({ monorepos: { allow: ["acme/*", "!acme/small"], select: "all" } });
  const selection = (path, monorepo = {}) => monorepoOf({ path, monorepo }, settings)?.select;
  expect([selection("acme/app"), selection("acme/small"), selection("other/app", { depth: 1 })]).toEqual([
    "all",
    undefined,
    "nearest",
  ]);
  expect(monorepoOf({ path: "acme/app", monorepo: {} }, repositoriesSchema.parse(undefined))).toBeUndefined();
});
