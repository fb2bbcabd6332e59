import type { Json, JsonObject } from "@switchyard/values";

/** A step that only these orbs have: later steps run in this image. */
export const USE_IMAGE = "switchyard/use-image";

const param = (name: string): string => `<< parameters.${name} >>`;
const declare = (defaults: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, { default: value }]));
const define = (defaults: JsonObject, steps: Json[], more: JsonObject = {}): JsonObject => ({
  parameters: declare(defaults),
  ...more,
  steps,
});
const passOn = (defaults: JsonObject): JsonObject =>
  Object.fromEntries(Object.keys(defaults).map((name) => [name, param(name)]));
const executors = (image: string, tag: string): JsonObject => ({
  default: { parameters: declare({ tag }), docker: [{ image: `${image}:${param("tag")}` }] },
});
const cache = (name: string, lock: string, path: string): Json => ({
  save_cache: { key: `${name}-{{ checksum "${lock}" }}`, paths: [path] },
});
const run = (name: string, command: string, folder = "app-dir"): Json => ({
  run: { name, command, working_directory: param(folder) },
});
const install = (image: string, key: string, version: string): JsonObject =>
  define({ [key]: version }, [{ [USE_IMAGE]: `${image}:${param(key)}` }]);
const forManager = (manager: string, ...steps: Json[]): Json => ({
  when: { condition: { equal: [param("pkg-manager"), manager] }, steps },
});
const inAppDir = (file: string): string => `${param("app-dir")}/${file}`;
const APP_DIR = { "app-dir": "." };

const NODE_PACKAGES = { ...APP_DIR, "pkg-manager": "npm", "override-ci-command": "" };
const unlessOverridden = (command: string): Json =>
  run(
    "Install packages",
    `${param("override-ci-command")}<<^ parameters.override-ci-command >>${command}<</ parameters.override-ci-command >>`,
  );
const nodeJob = (own: JsonObject, script: string): JsonObject =>
  define(
    { ...NODE_PACKAGES, ...own, version: "lts", setup: [] },
    [
      "checkout",
      { steps: param("setup") },
      { "install-packages": passOn(NODE_PACKAGES) },
      run("Run", `${param("pkg-manager")} run ${script}`),
    ],
    { executor: { name: "default", tag: param("version") } },
  );

const PYTHON_PACKAGES = { ...APP_DIR, "pkg-manager": "pip", "pip-dependency-file": "requirements.txt", args: "" };
const GO_CACHE = cache("go", "go.sum", "/home/circleci/go/pkg/mod");

const SOURCES = "app_src_directory";
const javaOrb = (tool: string, lock: string, folder: string, command: string): JsonObject => ({
  executors: executors("cimg/openjdk", "21.0"),
  commands: { with_cache: define({ steps: [] }, [cache(tool, lock, folder), { steps: param("steps") }]) },
  jobs: {
    test: define(
      { executor: "default", [SOURCES]: ".", command: "verify", test_command: "test" },
      ["checkout", cache(tool, `${param(SOURCES)}/${lock}`, folder), run("Run tests", command, SOURCES)],
      { executor: param("executor") },
    ),
  },
});

/** What the common orbs mostly do, in CircleCI's own syntax. A parameter that is not declared here gets a warning. */
export const ORBS: Record<string, JsonObject> = {
  "circleci/node": {
    executors: executors("cimg/node", "lts"),
    commands: {
      install: install("cimg/node", "node-version", "lts"),
      "install-packages": define(NODE_PACKAGES, [
        forManager("npm", cache("npm", inAppDir("package-lock.json"), "~/.npm"), unlessOverridden("npm ci")),
        forManager(
          "yarn",
          cache("yarn", inAppDir("yarn.lock"), "~/.cache/yarn"),
          unlessOverridden("yarn install --frozen-lockfile"),
        ),
        forManager("yarn-berry", unlessOverridden("yarn install --immutable")),
        forManager("pnpm", unlessOverridden("corepack pnpm install --frozen-lockfile")),
      ]),
    },
    jobs: {
      test: nodeJob({ "run-command": "test" }, param("run-command")),
      run: nodeJob({ "npm-run": "", "yarn-run": "" }, param("npm-run") + param("yarn-run")),
    },
  },
  "circleci/go": {
    executors: executors("cimg/go", "1.24"),
    commands: {
      install: install("cimg/go", "version", "1.24"),
      "load-cache": define({}, [GO_CACHE]),
      "save-cache": define({}, [GO_CACHE]),
      "with-cache": define({ steps: [] }, [GO_CACHE, { steps: param("steps") }]),
      "mod-download": define({}, [{ run: "go mod download" }]),
      "mod-download-cached": define({}, [GO_CACHE, { run: "go mod download" }]),
      test: define({ packages: "./...", race: false }, [
        { run: `go test <<# parameters.race >>-race <</ parameters.race >>${param("packages")}` },
      ]),
    },
  },
  "circleci/python": {
    executors: executors("cimg/python", "3.13"),
    commands: {
      "install-packages": define(PYTHON_PACKAGES, [
        {
          run: { name: "Find installed tools", command: `echo 'export PATH="$HOME/.local/bin:$PATH"' >> "$BASH_ENV"` },
        },
        forManager(
          "pip",
          cache("pip", inAppDir(param("pip-dependency-file")), "~/.cache/pip"),
          run("Install packages", `pip install --user -r ${param("pip-dependency-file")} ${param("args")}`),
        ),
        forManager("pip-dist", run("Install packages", `pip install --user -e . ${param("args")}`)),
        forManager("pipenv", run("Install packages", `pipenv install ${param("args")}`)),
        forManager("poetry", run("Install packages", `poetry install --no-ansi ${param("args")}`)),
      ]),
    },
    jobs: {
      test: define(
        { ...PYTHON_PACKAGES, version: "3.13", "test-tool": "unittest" },
        [
          "checkout",
          { "install-packages": passOn(PYTHON_PACKAGES) },
          run("Run tests", `python -m ${param("test-tool")}`),
        ],
        { executor: { name: "default", tag: param("version") } },
      ),
    },
  },
  "circleci/ruby": {
    executors: executors("cimg/ruby", "3.3"),
    commands: {
      install: install("cimg/ruby", "version", "3.3"),
      "install-deps": define(APP_DIR, [
        cache("gems", inAppDir("Gemfile.lock"), inAppDir("vendor/bundle")),
        run("Install gems", "bundle config set --local path vendor/bundle\nbundle install"),
      ]),
      "rspec-test": define(APP_DIR, [run("Run RSpec", "bundle exec rspec")]),
      "rubocop-check": define(APP_DIR, [run("Run RuboCop", "bundle exec rubocop")]),
    },
  },
  "circleci/maven": javaOrb("maven", "pom.xml", "/home/circleci/.m2", `mvn ${param("command")}`),
  "circleci/gradle": javaOrb("gradle", "build.gradle", "/home/circleci/.gradle", `./gradlew ${param("test_command")}`),
};
