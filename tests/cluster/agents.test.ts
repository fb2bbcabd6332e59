import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { bundleStdioWiki, scriptedModel } from "../support/agents.ts";
import { scratchFolder } from "../support/index.ts";
import { createNamespace, eventually, run, setting } from "./support/cluster.ts";
import { oneStage, startProduct } from "./support/product.ts";

const HOST = setting("CLUSTER_HOST_ADDRESS");
const STEP_IMAGE = setting("CLUSTER_IMAGE_STEP");

/** A port that steps can reach, for a server that is named later. */
async function door() {
  const entrance = { open: (_socket) => {} };
  const server = createServer((socket) => entrance.open(socket.on("error", () => {}))).listen(0, HOST);
  await once(server, "listening");
  const leadTo = (url) => {
    entrance.open = (socket) =>
      socket.pipe(connect(new URL(url).port, "127.0.0.1").on("error", () => socket.destroy())).pipe(socket);
  };
  return Object.assign(entrance, { address: `${HOST}:${server.address().port}`, leadTo, stop: () => server.close() });
}

/** A repository whose test fails, served by git itself. */
async function brokenRepository(folder) {
  const git = async (...args) =>
    (
      await run("git", [
        "-C",
        join(folder, "app"),
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.com",
        ...args,
      ])
    ).stdout;
  await run("git", ["init", "--quiet", "--initial-branch=main", join(folder, "app")]);
  writeFileSync(join(folder, "app/sum.sh"), "echo $(($1 - $2))\n");
  await bundleStdioWiki(join(folder, "app/wiki.mjs"));
  await git("add", ".");
  await git("commit", "--quiet", "-m", "Add a sum");
  const entrance = await door();
  entrance.open = (socket) => {
    const daemon = spawn("git", [
      "daemon",
      "--inetd",
      "--export-all",
      "--enable=receive-pack",
      `--base-path=${folder}`,
    ]);
    socket.pipe(daemon.stdin.on("error", () => {}));
    daemon.stdout.pipe(socket);
  };
  return { git, url: `git://${entrance.address}/app`, stop: entrance.stop };
}

const BACKENDS = {
  async kubernetes(onTestFinished) {
    const namespace = await createNamespace();
    onTestFinished(namespace.remove);
    return { files: { KUBECONFIG: await namespace.executorKubeconfig() } };
  },
  docker: async () => ({ env: { DOCKER_HOST: setting("DOCKER_HOST") } }),
};

test.concurrent.for(Object.keys(BACKENDS))(
  "on %s, a failed run wakes autofix, which mends the repository within its bounds",
  async (executor, { onTestFinished }) => {
    const folder = scratchFolder();
    const [gateway, api, repository] = await Promise.all([door(), door(), brokenRepository(folder.path)]);
    const model = await scriptedModel([
      { tool: "bash", input: { command: 'cat "$HOME/failure.log"; echo "token=[$WIKI_TOKEN]"' } },
      { tool: "wiki__search", input: { query: "sums" } },
      { tool: "wiki__delete_page", input: {} },
      { tool: "write", input: { path: "sum.sh", replacing: "-", content: "+" } },
      { say: "The sum subtracted." },
    ]);
    const agents = { gatewayUrl: `http://${gateway.address}`, apiUrl: `http://${api.address}`, image: STEP_IMAGE };
    const yard = await startProduct({ executor, config: { agents }, ...(await BACKENDS[executor](onTestFinished)) });
    onTestFinished(async () => {
      await yard.stop();
      for (const each of [gateway, api, repository, model]) each.stop();
      folder.remove();
    });
    gateway.leadTo((await yard.startServices("gateway")).url);
    api.leadTo(yard.api.url);

    await yard.call("PUT", "/api/v1/connectors/llm", {
      type: "anthropic",
      url: model.url,
      token: "model-key",
      model: "scripted",
    });
    for (const name of ["autofix_push_token", "wiki"])
      await yard.call("PUT", `/api/v1/secrets/${name}`, { value: `value-of-${name}` });
    const autofix = parse(readFileSync(new URL("../../examples/agents/autofix.yaml", import.meta.url), "utf8")).agent;
    autofix.inputs.cloneUrl.pattern = repository.url;
    const container = { image: STEP_IMAGE, entrypoint: ["node", "wiki.mjs"] };
    autofix.mcp = { wiki: { container, env: { WIKI_TOKEN: "${{ secrets.wiki }}" }, allowed: ["search"] } };
    await yard.store(autofix, "autofix");

    const build = {
      on: "push",
      repo: repository.url,
      ...oneStage(['echo "2 + 2 is $(sh sum.sh 2 2)"; [ "$(sh sum.sh 2 2)" = 4 ]']),
    };
    const failed = await yard.send(build, {
      event: "push",
      repo: "acme/app",
      branch: "main",
      cloneUrl: repository.url,
    });
    expect((await failed.outcome()).status).toBe("failed");
    const isOver = async () =>
      (await yard.call("GET", "/api/v1/runs?pipeline=autofix")).json.items.find(({ endedAt }) => endedAt);
    const path = `/api/v1/runs/${(await eventually("autofix's end", isOver)).id}`;
    const [{ json: fixed }, { text: log }] = [await yard.call("GET", path), await yard.call("GET", `${path}/logs`)];

    expect(fixed.status, `${fixed.reason}\n${log}`).toBe("succeeded");
    for (const heard of ["2 + 2 is 0", "token=[]", "found sums with a credential of 13 characters: [redacted]"])
      expect(model.heard()).toContain(heard);
    expect(fixed.agents).toMatchObject([
      {
        turns: 5,
        calls: [
          { tool: "search", outcome: "succeeded" },
          { tool: "delete_page", outcome: "refused" },
        ],
      },
    ]);
    expect(log.match(/wiki ran \w+/g)).toEqual(["wiki ran search"]);
    expect(await repository.git("show", "autofix/1:sum.sh")).toBe("echo $(($1 + $2))\n");
  },
);
