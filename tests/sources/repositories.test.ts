import { expect, onTestFinished, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { startTestNats, TEST_TOKEN, until } from "../support/index.ts";
import { LOGIN, startRepository } from "./support/git-repository.ts";
import { startForge } from "./support/mock-forge.ts";
import { deliver, gitHubBodies, SECRET } from "./support/payloads.ts";

const cli = useBuiltCli();

test("a repository is enabled by command, and a matcher that is killed while it reads loses no push", async () => {
  const [repository, nats] = await Promise.all([startRepository(), startTestNats()]);
  const forge = await startForge("github", repository);
  const config = { sources: { github: { type: "github", secret: SECRET, connector: "hub" } } };
  const args = ["--config", cli.write("config.yaml", JSON.stringify(config))];
  const [server, matcher] = await Promise.all(
    ["ingest,dispatcher,api", "matcher"].map((names) => cli.serve(names, nats.url, args)),
  );
  onTestFinished(nats.stop);
  const repos = (...words) =>
    cli.run(["repos", ...words], { env: { SWITCHYARD_URL: server.url, SWITCHYARD_TOKEN: TEST_TOKEN } });
  const connector = { type: "github", url: repository.server.url, apiUrl: forge.url, token: LOGIN.password };
  await server.request("PUT", "/api/v1/connectors/hub", connector);
  const pipeline = { pipeline: { on: "push", stages: [{ steps: ["true"] }] } };
  repository.commit({ ".harness/ci.yaml": pipeline });

  expect(await repos("add", "acme/app")).toMatchObject({ code: 1, stderr: expect.stringContaining("--public-url") });
  const added = await repos("add", "acme/app", "--public-url", "https://ci.example.com/", "--name", "app");
  expect(added.stdout).toMatch(/webhook: https:\/\/ci.example.com\/hooks\/github\n.*1 pipeline stored\n {2}app.ci/);

  const after = repository.commit({ ".harness/more.yaml": pipeline });
  forge.requests.length = 0;
  forge.gate.before = () => new Promise(() => {});
  const [{ id }] = (await deliver(server.request, "github", "push", gitHubBodies().push({ after }))).json.events;
  await until("both reads", () => forge.requests.length === 2);
  await matcher.stop("SIGKILL");
  forge.gate.before = undefined;
  const second = await cli.serve("matcher", nats.url, args);
  const get = async (path) => (await server.request("GET", `/api/v1/${path}`)).json;
  await until("the decision", async () => (await get(`events/${id}/decisions`)).decided);
  expect((await get("runs")).items.map(({ pipeline }) => pipeline).sort()).toEqual(["app.ci", "app.more"]);
  await until("the sync", async () => (await get("repos/app")).commit === after);

  expect((await repos("list")).stdout).toMatch(/app +acme\/app +github +2/);
  expect((await repos("remove", "ACME/app")).stdout).toBe("repository app removed\n");
  expect(forge.hooks).toEqual([]);
  await Promise.all([server.stop(), second.stop()]);
});
