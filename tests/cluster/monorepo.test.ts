import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { stringify } from "yaml";
import { LOGIN, startRepository } from "../sources/support/git-repository.ts";
import { TEST_TOKEN } from "../support/index.ts";
import { eventually, IMAGES, run, setting } from "./support/cluster.ts";
import { install } from "./support/installation.ts";

const yard = await install();
afterAll(yard.stop);

const [image, plugin, web] = [IMAGES.busybox, setting("CLUSTER_IMAGE_PLUGIN"), setting("CLUSTER_IMAGE_WEB")];
const host = web.replace(/^.*\/|:.*$/g, "");
const commands = [`until wget -q -O - http://${host}:8080/; do sleep 0.2; done`];
const serviceOf = (name) => ({ image: web, environment: { GREETING: `service of ${name}` } });
const settingsOf = (name) => ({ words: ["hello", name], file: `${name}/source` });
const stepsOf = (name) => [
  { name: "ask", image, commands },
  { name: "tell", image: plugin, settings: settingsOf(name) },
];
const workflowOf = (name) => ({ when: { event: "push" }, services: { [host]: serviceOf(name) }, steps: stepsOf(name) });

const PROJECTS = {
  "native/.harness/ci.yaml": {
    pipeline: {
      on: "push",
      stages: [
        {
          services: { [host]: { image: web, env: serviceOf("native").environment } },
          steps: [
            { run: { container: image, script: commands } },
            { run: { container: plugin, with: settingsOf("native") } },
          ],
        },
      ],
    },
  },
  "woodpecker/.woodpecker/build.yaml": workflowOf("woodpecker"),
  "crow/.crow/build.yaml": workflowOf("crow"),
  "drone/.drone.yml": {
    kind: "pipeline",
    name: "build",
    services: [{ name: host, ...serviceOf("drone") }],
    steps: stepsOf("drone"),
  },
  // FeatherCI has no plugins.
  "featherci/.featherci/workflow.yml": {
    on: "push",
    steps: [{ name: "ask", image, commands, services: [{ image: web, env: serviceOf("featherci").environment }] }],
  },
};
const UNTOUCHED = { ".woodpecker.yaml": workflowOf("root"), "idle/.woodpecker.yaml": workflowOf("idle") };

test("a push to a monorepo runs only the changed projects' pipelines, one in each dialect", async () => {
  const { root, git, commit, server } = await startRepository(setting("CLUSTER_HOST_ADDRESS"));
  commit(
    Object.fromEntries(Object.entries({ ...PROJECTS, ...UNTOUCHED }).map(([path, file]) => [path, stringify(file)])),
  );
  const bare = join(root, "mono.git");
  git("clone", "-q", "--bare", ".", bare);
  const page = readFileSync(new URL("../../docs/repositories.md", import.meta.url), "utf8");
  writeFileSync(join(bare, "hooks/post-receive"), /```sh\n(#![^`]*)```/.exec(page)[1], { mode: 0o755 });
  await yard.call("PUT", "/api/v1/connectors/git", { type: "git", url: server.url, ...LOGIN });
  const wish = {
    path: "acme/app",
    gitUrl: `${server.url}/mono.git`,
    connector: "git",
    monorepo: { select: "nearest" },
  };
  expect((await yard.call("PUT", "/api/v1/repos/mono", wish)).json).toMatchObject({
    problems: [],
    pipelines: { length: 7 },
  });

  const names = Object.keys(PROJECTS).map((path) => path.split("/")[0]);
  commit(Object.fromEntries(names.map((name) => [`${name}/source`, "the new commit"])));
  const env = { PATH: process.env.PATH, SWITCHYARD_URL: yard.api.url, SWITCHYARD_TOKEN: TEST_TOKEN };
  await run("git", ["push", bare, "main"], { cwd: join(root, "acme/app.git"), env });

  const get = async (path) => (await yard.call("GET", `/api/v1/${path}`)).json;
  const [{ id }] = (await get("events?type=push")).items;
  await eventually("the decisions", async () => (await get(`events/${id}/decisions`)).decided);
  const runs = await eventually("every run's end", async () => {
    const { items } = await get("runs");
    return items.length >= names.length && items.every(({ endedAt }) => endedAt) && items;
  });
  expect(runs.map(({ pipeline, status, reason }) => [pipeline.split(".")[1], status, reason]).sort()).toEqual(
    names.toSorted().map((name) => [name, "succeeded", expect.anything()]),
  );
  for (const { id, pipeline } of runs) {
    const [name, { text }] = [pipeline.split(".")[1], await yard.call("GET", `/api/v1/runs/${id}/logs`)];
    expect(text).toContain(`service of ${name}`);
    if (name !== "featherci") expect(text).toContain(`plugin says hello,${name} of the new commit`);
  }
  const skipped = (await get(`events/${id}/decisions`)).items.filter(({ outcome }) => outcome === "skipped");
  expect(skipped.map(({ pipeline }) => pipeline)).toEqual(["mono", "mono.idle"]);
});
