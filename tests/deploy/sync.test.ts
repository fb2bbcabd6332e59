import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { ingest } from "../../services/ingest/src/index.ts";
import { launch, ROOT } from "../support/built-cli.ts";
import { startTestHost, testFolder } from "../support/index.ts";
import { deliver } from "../support/ledger.ts";
import { tracedNats } from "../support/sync-trace.ts";

test("a server with the config of the chart's lone NATS syncs an event before it acknowledges it", async () => {
  const args = ["template", "ci", join(ROOT, "charts/switchyard"), "--set", "image.repository=example/switchyard"];
  const { stdout } = await launch("helm", [...args, "--show-only", "templates/nats.yaml"]).ended;
  const [config] = parseAllDocuments(stdout).flatMap((document) => document.toJS()?.data?.["nats.conf"] ?? []);
  const folder = testFolder();
  const file = join(folder, "nats.conf");
  writeFileSync(file, config.replace("store_dir: /data", `store_dir: "${folder}"`).replace(/^http_port.*/m, ""));

  const traced = await tracedNats(folder);
  const env = { POD_NAME: "lone", QUOTED_PASSWORD: '"secret"' };
  const server = launch(traced.command, ["--config", file, "--addr", "127.0.0.1", "--port", "-1"], { env });
  onTestFinished(() => server.stop());
  const [, address] = await server.says(/client connections on (\S+)/);
  const host = await startTestHost({ services: [ingest], nats: { url: `nats://switchyard:secret@${address}` } });
  onTestFinished(host.stop);
  await deliver([host], "one");
  expect(await traced.firstEvent()).toEqual(["write", "sync", "acknowledge"]);
});
