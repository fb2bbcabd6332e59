import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { LOGIN, startRepository } from "../sources/support/git-repository.ts";
import { startMock } from "../sources/support/mock-server.ts";
import { deliver, gitHubBodies, SECRET, ZERO } from "../sources/support/payloads.ts";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, TEST_TOKEN, until } from "../support/index.ts";

const cli = useBuiltCli();
const YAML = { "content-type": "application/yaml" };

const BUILD = `
variables:
  - &setup [set -u, cat version]
when: { event: push, branch: [\${CI_REPO_DEFAULT_BRANCH}] }
steps:
  build:
    image: alpine
    environment:
      FROM_FILE: \${CI_COMMIT_MESSAGE}
    commands:
      - <<: *setup
      - test "$$CI_WORKSPACE" = "$PWD"
      - printf '%s|' "\${CI_COMMIT_MESSAGE}" \${CI_COMMIT_MESSAGE} '\${CI_COMMIT_MESSAGE}' "$FROM_FILE" "$\${CI_COMMIT_MESSAGE}"
`;
const SHIP = `
depends_on: [build]
skip_clone: true
steps:
  - { name: ship, image: alpine, commands: 'echo "$CI_WORKFLOW_NAME $CI_PIPELINE_EVENT $CI_REPO_NAME $CI_FORGE_TYPE"; ls' }
`;
const bundle = (arch) => `
kind: pipeline
name: ${arch}
platform: { os: linux, arch: ${arch} }
trigger: { event: tag, ref: refs/tags/v* }
steps:
  - { name: bundle, image: rust, commands: ['cat version > app-\${DRONE_TAG#v}-$DRONE_STAGE_ARCH'] }
  - name: upload
    image: node
    environment: { TOKEN: { from_secret: gogs_token }, API: { from_secret: gogs_api } }
    commands:
      - node -e 'fetch(process.env.API + "/" + process.argv[1], { method:"POST", headers:{ authorization:process.env.TOKEN } })' app-*
`;
const RELEASE = `${bundle("amd64")}---${bundle("arm64")}---
kind: pipeline
name: announce
depends_on: [amd64, arm64]
clone: { disable: true }
trigger: { event: [tag] }
steps: [{ name: say, image: alpine, commands: [echo released $DRONE_SEMVER] }]
`;

let server, request, client;
beforeAll(async () => {
  cli.write("shop/.woodpecker/build.yaml", BUILD);
  cli.write("shop/.woodpecker/ship.yaml", SHIP);
  cli.write("shop/.drone.yml", RELEASE);
  const config = cli.write("config.yaml", JSON.stringify({ sources: { gogs: { type: "gogs", secret: SECRET } } }));
  cli.write("watched/release.yml", RELEASE);
  server = await cli.up(["--config", config, "--data-dir", "data", "--pipelines", "watched"], {
    env: { SWITCHYARD_TOKEN: TEST_TOKEN },
  });
  request = httpClient(server.url, TEST_TOKEN);
  client = (...args) => cli.run(args, { env: { SWITCHYARD_TOKEN: TEST_TOKEN, SWITCHYARD_URL: server.url } });
});

/** A real repository with one commit, and a way to have Gogs tell of it. */
async function startGogs() {
  const repository = await startRepository();
  const sha = repository.commit({ version: "one\n" });
  const bodies = gitHubBodies(repository.url.replace("//", `//${LOGIN.username}:${LOGIN.password}@`));
  async function runOf(pipeline, changes) {
    const { json } = await deliver(request, "gogs", "push", bodies.push({ after: sha, ...changes }));
    const path = `/api/v1/runs?pipeline=${pipeline}&event=${json.events[0].id}`;
    const run = await until("the run's end", async () =>
      (await request("GET", path)).json.items.find(({ status }) => /succeeded|failed/.test(status)),
    );
    return { ...run, log: (await request("GET", `/api/v1/runs/${run.id}/logs`)).text };
  }
  return { repository, sha, runOf };
}

test("a Woodpecker folder is one pipeline, and a commit message in ${…} stays text", async () => {
  expect((await client("apply", "shop/.woodpecker")).stdout).toBe("pipeline shop created\n");
  const { sha, runOf } = await startGogs();
  const message = 'fix: "it\'s" $(echo run) `id` ${CI_REPO} <+secrets.key> *\n- key: [value';
  const run = await runOf("shop", { commits: [{ id: sha, message, added: [], removed: [], modified: ["version"] }] });
  expect(run, run.log).toMatchObject({
    status: "succeeded",
    log: expect.stringContaining(`one\n${`${message}|`.repeat(5)}`),
  });
  expect(run.log).toMatch(/ship push app gogs\n$/);
});

test("a tag from Gogs builds and uploads a release for amd64 and arm64", async () => {
  const uploads = ["amd64", "arm64"].map((arch) => `POST /app-1.2.0-${arch}`);
  const gogs = await startMock(Object.fromEntries(uploads.map((each) => [each, {}])));
  await request("PUT", "/api/v1/secrets/gogs_token", { value: "token abc123" });
  await request("PUT", "/api/v1/secrets/gogs_api", { value: gogs.url });
  const { repository, runOf } = await startGogs();
  repository.git("tag", "v1.2.0");
  const run = await runOf("release", { ref: "refs/tags/v1.2.0", before: ZERO, commits: [] });
  expect(run, run.log).toMatchObject({ status: "succeeded", log: expect.stringMatching(/released 1.2.0\n$/) });
  expect(gogs.requests.map(({ route, headers }) => `${route} ${headers.authorization}`).sort()).toEqual(
    uploads.map((each) => `${each} token abc123`),
  );
});

test("the API gives back the user's own text, and places a refusal in it", async () => {
  const text = "# Ours\r\nsteps:\r\n  a: { image: alpine, commands: echo $CI }\r\n";
  const path = "/api/v1/pipelines/own";
  expect((await request("PUT", `${path}?dialect=crow`, text, YAML)).status).toBe(201);
  expect((await request("GET", path, undefined, { accept: "application/yaml" })).text).toBe(text);
  expect((await request("PUT", path, text.replace("Ours", "Mine"), YAML)).json.changed).toBe(true);
  expect((await request("GET", path)).json).toMatchObject({
    dialect: "crow",
    native: expect.stringContaining("env-preset: crow"),
  });
  const refused = await request("PUT", path, text.replace("image", "imag"), YAML);
  expect([refused.status, refused.json.problems.at(-1)]).toMatchObject([422, { line: 3, column: 8 }]);
  expect((await request("PUT", `${path}?dialect=jenkins`, text, YAML)).status).toBe(422);
  await request("PUT", path, "pipeline: { stages: [{ steps: [ls] }] }", YAML);
  expect((await request("GET", path)).json.dialect).toBeUndefined();
});

test("validate names the file of a folder, and explain gives the condition", async () => {
  cli.write("broken/.crow/a.yaml", BUILD);
  cli.write("broken/.crow/b.yaml", SHIP);
  const [validated, explained] = await Promise.all([
    cli.run(["validate", "broken"]),
    cli.run(["explain", "shop/.drone.yml", "--event", "push", "--field", "branch=main"]),
  ]);
  expect(validated).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^broken\/.crow\/b.yaml:2:14: error: there is no workflow "build"/),
  });
  expect(explained.stdout).toMatch(/skipped +shop: on push: .*tags/);
});

test("convert prints a file, writes a folder into .harness, and never overwrites", async () => {
  const kept = cli.write("shop/.harness/drone.yaml", "pipeline: { stages: [{ steps: [ls] }] }");
  const [printed, written, unreadable] = await Promise.all([
    cli.run(["convert", "shop/.woodpecker/ship.yaml"]),
    cli.run(["convert", "shop"]),
    cli.run(["convert", cli.write("tabs.yml", "jobs:\n\ta: b")]),
  ]);
  expect(unreadable.stderr).toMatch(/^tabs.yml:2:1: .*indent with plain spaces/);
  expect(printed).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^pipeline:\n/),
    stderr: expect.stringContaining("ship.yaml:2:14: warning"),
  });
  expect(written).toMatchObject({ code: 1, stderr: expect.stringContaining(`${kept} is there already`) });
  expect(readFileSync(join(cli.folder, kept), "utf8")).toContain("[ls]");
  expect(existsSync(join(cli.folder, "shop/.harness/woodpecker.yaml"))).toBe(true);
  expect((await cli.run(["validate", "shop"])).stdout).toBe("2 documents valid\n");
});
