import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { remoteWiki, scriptedModel } from "../../support/agents.ts";
import { ROOT } from "../../support/built-cli.ts";
import { until } from "../../support/index.ts";
import { startServer } from "./server.ts";

const CONFIG = {
  agents: { allowedHosts: ["127.0.0.1"] },
  sources: {
    github: { type: "github", secret: "not-a-real-secret" },
    gitlab: { type: "gitlab", secret: "nor-is-this" },
  },
  channels: {
    team: { type: "slack", url: "http://127.0.0.1:9/hook", pipelines: "deploy-*", outcomes: ["failed", "waiting"] },
  },
};

const BUILD = String.raw`pipeline:
  on:
    push: { repos: "acme/*", branches: [main, "release/**"] }
  clone: { disabled: true }
  stages:
    - name: prepare
      steps:
        - { name: install, run: "printf '\\033[1madded 412 packages\\033[0m\\n'" }
        - { name: lint, run: "printf '\\033[33mwarning\\033[0m  src/cart.ts:14 unused import\\n'" }
    - name: unit
      needs: prepare
      steps:
        - parallel:
            - { name: api, run: "printf '\\033[32m✓\\033[0m 128 passed\\n'" }
            - { name: web, run: "printf '\\033[32m✓\\033[0m 64 passed\\n'" }
    - name: integration
      needs: prepare
      steps:
        - { name: checkout flow, run: "printf '\\033[41m FAIL \\033[0m \\033[31mexpected 200, got 502\\033[0m\\n'; exit 1" }
    - name: publish
      needs: [unit, integration]
      steps:
        - { name: image, run: echo pushed }
`;

const investigate = (wikiUrl) => `agent:
  on:
    workflow_run: { workflows: build }
  clone: { disabled: true }
  mcp:
    wiki: { url: "${wikiUrl}/mcp", headers: { Authorization: "Bearer \${{ secrets.wiki }}" }, allowed: [search] }
  stages:
    - name: investigate
      steps:
        - name: find the cause
          agent: { task: Find out why the build failed., connector: model }
`;

function makeRepository(cli) {
  cli.write("tools/.harness/lint.yaml", 'pipeline:\n  on: pull_request\n  stages: [{ steps: ["true"] }]\n');
  const cwd = join(cli.folder, "tools");
  for (const args of ["init -q -b main", "add .", "-c user.name=test -c user.email=test@example.com commit -qm Lint"]) {
    execFileSync("git", args.split(" "), { cwd });
  }
  return cwd;
}

/** A server with something on every page. */
export async function startScene(cli) {
  const script = [
    { tool: "wiki__search", input: { query: "502 from checkout" } },
    { say: "The gateway was restarting." },
  ];
  const [server, wiki, model] = await Promise.all([
    startServer(cli, CONFIG),
    remoteWiki("wiki-token"),
    scriptedModel(script),
  ]);
  const { api, send, runOf } = server;
  await api("PUT", "/secrets/wiki", { value: "wiki-token" });
  await api("PUT", "/secrets/deploy-key", {
    value: "unused",
    only: { pipelines: ["release"], events: ["workflow_dispatch"] },
  });
  await api("PUT", "/connectors/model", { type: "anthropic", url: model.url, token: "model-key", model: "scripted" });
  for (const name of ["cost-alert", "release", "triage-failure"]) {
    await api("PUT", `/pipelines/${name}`, readFileSync(join(ROOT, `examples/pipelines/${name}.yaml`), "utf8"));
  }
  await api("PUT", "/pipelines/build", BUILD.replace(', "release/**"', ""));
  await api("PUT", "/pipelines/build", BUILD);
  await api("PUT", "/pipelines/investigate", investigate(wiki.url));
  await api(
    "PUT",
    "/pipelines/docs",
    'pipeline:\n  on:\n    push: { branches: main, paths: "docs/**" }\n  stages: [{ steps: ["true"] }]\n',
  );
  await api("PUT", "/pipelines/build/badge");

  await api("PUT", "/repos/acme-tools", { path: "acme/tools", gitUrl: makeRepository(cli) });
  await server.onBus(({ runInputs }) => runInputs.send({ v: 2, kind: "from-a-later-release", runId: "0".repeat(32) }));

  const push = { event: "push", repo: "acme/checkout", actor: "ci", changedFiles: ["src/cart.ts"] };
  const event = await send({ ...push, branch: "main" });
  await send({ ...push, branch: "fix-totals" });
  for (const increasePercent of [12, 35])
    await send({ event: "cost_spike", resource: "production-eu", increasePercent, currentCost: 1840.25 });
  await api("POST", "/pipelines/release/runs", { inputs: { version: "1.4.0", environment: "production" } });
  await server.request("POST", "/hooks/github", {}, { "x-github-event": "push", "x-hub-signature-256": "sha256=00" });
  const viewer = await server.tokenFor("viewer", "dashboard");

  const [failed, waiting, agent] = await Promise.all([
    runOf("build", "failed"),
    runOf("release", "waiting"),
    runOf("investigate", "succeeded"),
  ]).finally(() => {
    wiki.stop();
    model.stop();
  });
  await until("a dead letter", async () => (await api("GET", "/dead-letters")).items[0]);
  return { ...server, viewer, ids: { event, failed: failed.id, waiting: waiting.id, agent: agent.id } };
}
