import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { startTestNats, until } from "../support/index.ts";
import { deliver, expectEachRanOnce, ledgerPipeline } from "../support/ledger.ts";

const cli = useBuiltCli();

async function freePorts(count) {
  const probes = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(probes.map((probe) => once(probe, "listening")));
  const ports = probes.map((probe) => probe.address().port);
  await Promise.all(probes.map((probe) => once(probe.close(), "close")));
  return ports;
}

async function startCluster() {
  const ports = await freePorts(3);
  const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`).join(", ");
  const extraConfig = (port) =>
    `server_name: n${port}\ncluster { name: test, listen: "127.0.0.1:${port}", routes: [${routes}] }`;
  return Promise.all(ports.map((port) => startTestNats({ password: "shared", extraConfig: extraConfig(port) })));
}

test("on three NATS nodes, each killed and brought back in turn, no event is lost and no read is stale", async () => {
  const nodes = await startCluster();
  let server;
  onTestFinished(async () => {
    await server?.stop();
    await Promise.all(nodes.map((node) => node.stop()));
  });
  const config = cli.write("cluster.yaml", "bus: { replicas: 3 }");
  server = await cli.serve("ingest,matcher,dispatcher,executor,api", nodes.map(({ url }) => url).join(), [
    "--config",
    config,
  ]);
  const answered = (...request) =>
    until(
      `an answer to ${request[0]} ${request[1]}`,
      async () => {
        const reply = await server.request(...request);
        return reply.status !== 503 && reply;
      },
      90,
    );
  const ledger = join(cli.folder, "ledger");
  await answered("PUT", "/api/v1/pipelines/ledger", ledgerPipeline(ledger));

  const ids = [];
  async function send(id) {
    ids.push(id);
    await deliver([server], id);
  }
  for (const [round, node] of nodes.entries()) {
    await send(`before-${round}`);
    await node.halt("SIGKILL");
    await send(`during-${round}`);
    await answered("PUT", "/api/v1/connectors/probe", { type: `round-${round}` });
    await node.resume();
    for (let reads = 0; reads < 30; reads++) {
      expect((await answered("GET", "/api/v1/connectors/probe")).json.type).toBe(`round-${round}`);
    }
    await send(`after-${round}`);
    await expectEachRanOnce(server, ledger, ids, 120);
  }
}, 480_000);
