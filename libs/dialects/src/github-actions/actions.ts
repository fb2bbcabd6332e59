import { toText } from "@switchyard/expression";
import { textOf } from "../hosted/script.ts";
import { cachedPaths, type PlacedCache } from "../hosted/stage.ts";
import { at, embed, type Native, type NativeMap, quote, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { nativeText, piecesOf, placedText, type Scope } from "./expressions.ts";

/** A job as far as its steps have been read. */
export interface JobState {
  scope: Scope;
  /** The image of the steps from here on. */
  image: Native;
  /** The action that chose it. */
  setUpBy?: string;
  clone: Native;
  steps: Native[];
  caches: PlacedCache[];
  /** The commands with which each later script starts. */
  preludes: Set<string>;
}

/** Changes the job, and gives the native step that stands for the action, if one does. */
type Action = (given: Written, job: JobState, step: Written) => NativeMap | undefined;

interface Toolchain {
  name: string;
  latest: string;
  image(tag: string, tool: string | undefined): string;
  /** By the value of `cache`: the folder, and the files whose hash is the key. */
  caches: Record<string, [path: string, ...locks: string[]]>;
  otherKeys?: string[];
  /** Each step has a new container, so these make what it installs land in the home folder, which steps share. */
  prepare?: string;
  prelude?: string;
}

const NODE: Toolchain = {
  name: "node",
  latest: "lts",
  image: (tag) => `node:${tag}`,
  caches: {
    npm: ["~/.npm", "**/package-lock.json"],
    yarn: ["~/.cache/yarn", "**/yarn.lock"],
    pnpm: ["~/.local/share/pnpm/store", "**/pnpm-lock.yaml"],
  },
};
const GO: Toolchain = {
  name: "go",
  latest: "1",
  image: (tag) => `golang:${tag}`,
  caches: { true: ["~/go/pkg/mod", "**/go.sum"] },
  prelude: 'export GOPATH="$HOME/go" PATH="$HOME/go/bin:$PATH"',
};
const PYTHON: Toolchain = {
  name: "python",
  latest: "3",
  image: (tag) => `python:${tag}`,
  prepare: "python -m venv --clear ~/.venv",
  prelude: ". ~/.venv/bin/activate",
  caches: {
    pip: ["~/.cache/pip", "**/requirements*.txt", "**/pyproject.toml"],
    pipenv: ["~/.cache/pipenv", "**/Pipfile.lock"],
    poetry: ["~/.cache/pypoetry", "**/poetry.lock"],
  },
};
const RUBY: Toolchain = {
  name: "ruby",
  latest: "3",
  image: (tag) => `ruby:${tag}`,
  caches: {},
  otherKeys: ["bundler-cache"],
  prelude: 'export GEM_HOME="$HOME/.gems" PATH="$HOME/.gems/bin:$PATH"',
};
const JAVA: Toolchain = {
  name: "java",
  latest: "21",
  image: (tag, tool) => (tool === "gradle" ? `gradle:jdk${tag}` : `maven:3-eclipse-temurin-${tag}`),
  caches: { maven: ["/root/.m2", "**/pom.xml"], gradle: ["/root/.gradle", "**/*.gradle*"] },
  otherKeys: ["distribution"],
};

const known = (given: Written, keys: string[]): void => given.checkKeys(keys, { unknown: "warning" });
const isOn = (flag: Written): true | undefined => (flag.exists && flag.text() !== "false" ? true : undefined);
const linesOf = (text: string | undefined): string[] => text?.split("\n").flatMap((line) => line.trim() || []) ?? [];

function addCache(job: JobState, from: Written, key: string, path: string[], policy?: string): void {
  const after = key.includes("steps.") ? job.steps.length : 0;
  job.caches.push({ after, cache: at(from, { key, path, policy }) });
}

/** A version as an image's tag, which has no `.x` and no range. */
function tagOf(version: Written, { name, latest }: Toolchain, job: JobState, step: Written): string {
  const text = nativeText(version, job.scope);
  if (!text) return step.warn(`no version is written here, so ${name} ${latest} is used`) ?? latest;
  const key = /^\$\{\{ matrix\.([\w-]+) \}\}$/.exec(text)?.[1];
  const choices = key === undefined ? [] : (job.scope.matrix?.get(key).items() ?? []);
  for (const choice of choices.filter(({ value }) => !/^\d+(?:\.\d+)*(?:\.x)?$|\$\{\{/.test(toText(value ?? null)))) {
    choice.warn(`this becomes the tag of an image for ${name}; write one that exists`);
  }
  if (choices.some(({ value }) => toText(value ?? null).endsWith(".x")))
    return embed(`matrix.${key}.replace('.x', '')`);
  if (text.includes("${{")) return text;
  const plain = text.replace(/(?:\.[x*])+$/, "");
  if (/^\d+(?:\.\d+)*$/.test(plain)) return plain;
  const nearest = /\d+(?:\.\d+)?/.exec(plain)?.[0] ?? latest;
  return version.warn(`an image's tag cannot say ${JSON.stringify(text)}, so ${name} ${nearest} is used`) ?? nearest;
}

const setUp =
  (toolchain: Toolchain): Action =>
  (given, job, step) => {
    const { name, image, caches, otherKeys = [], prepare, prelude } = toolchain;
    known(given, [`${name}-version`, "cache", "cache-dependency-path", ...otherKeys]);
    const vendor = given.get("distribution");
    if (!["temurin", "adopt", undefined].includes(vendor.text())) vendor.ignore("the image has Temurin");
    if (job.setUpBy && job.setUpBy !== name) step.warn(`a step has one image, so ${job.setUpBy} is gone from here on`);
    const tool = given.get("cache").text() ?? (toolchain === GO ? "true" : undefined);
    const tag = tagOf(given.get(`${name}-version`), toolchain, job, step);
    job.image = at(step, image(tag, tool));
    job.setUpBy = name;
    const [path, ...usual] = tool !== undefined && Object.hasOwn(caches, tool) ? (caches[tool] ?? []) : [];
    const own = linesOf(given.get("cache-dependency-path").text());
    const hash = (locks: string[]): string => embed(`hashFiles(${locks.map(quote).join(", ")})`);
    if (path) addCache(job, step, `${name}-${tag}-${hash(own.length > 0 ? own : usual)}`, [path]);
    else if (isOn(given.get("cache"))) given.get("cache").ignore("it names no tool whose folder is known");
    if (prelude) job.preludes.add(prelude);
    if (!isOn(given.get("bundler-cache")))
      return prepare ? { run: { container: job.image, script: prepare } } : undefined;
    addCache(job, step, `ruby-${tag}-${hash(["Gemfile.lock"])}`, ["~/.gems"]);
    return { run: { container: job.image, script: [...job.preludes, "bundle install"].join("\n") } };
  };

const checkout: Action = (given, job, step) => {
  const keys = [
    "repository",
    "ref",
    "path",
    "fetch-depth",
    "fetch-tags",
    "submodules",
    "lfs",
    "sparse-checkout",
    "filter",
  ];
  const noToken = "a connector has the credentials, and no step gets them";
  const ignored = {
    token: noToken,
    "ssh-key": noToken,
    ...(isOn(given.get("persist-credentials")) && { "persist-credentials": noToken }),
  };
  given.checkKeys([...keys, "persist-credentials"], { unknown: "warning", ignored });
  const text = (key: string): Native => (given.get(key).text() ? placedText(given.get(key), job.scope) : undefined);
  const depth = given.get("fetch-depth");
  const options = {
    repo: text("repository"),
    ref: text("ref"),
    path: text("path"),
    depth: typeof depth.value === "number" ? depth.value : text("fetch-depth"),
    tags: isOn(given.get("fetch-tags")) ?? (depth.text() === "0" || undefined),
    submodules: isOn(given.get("submodules")),
    lfs: isOn(given.get("lfs")),
    filter: text("filter"),
    "sparse-checkout": unlessEmpty(linesOf(nativeText(given.get("sparse-checkout"), job.scope))),
  };
  const needsAStep = job.clone !== false || step.has("if") || /\bsteps\./.test(JSON.stringify(given.value ?? ""));
  if (needsAStep) return { clone: options };
  job.clone = unlessEmpty(options);
  return undefined;
};

const cache =
  (policy?: string): Action =>
  (given, job) => {
    given.checkKeys(["path", "key"], {
      unknown: "warning",
      ignored: { "restore-keys": "only the whole key is looked for" },
    });
    const written = given.needed("path", "a cache");
    const paths = cachedPaths(written, linesOf(nativeText(written, job.scope)));
    const key = textOf(piecesOf(given.needed("key", "a cache"), { ...job.scope, isCacheKey: true }));
    if (paths.length > 0) addCache(job, given, key, paths, policy);
    return undefined;
  };

export const ACTIONS: Record<string, Action> = {
  "actions/checkout": checkout,
  "actions/cache": cache(),
  "actions/cache/restore": cache("pull"),
  "actions/cache/save": cache("push"),
  "actions/setup-node": setUp(NODE),
  "actions/setup-go": setUp(GO),
  "actions/setup-python": setUp(PYTHON),
  "actions/setup-java": setUp(JAVA),
  "actions/setup-ruby": setUp(RUBY),
  "ruby/setup-ruby": setUp(RUBY),
};
