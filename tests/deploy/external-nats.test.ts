import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launch, useBuiltCli } from "../support/built-cli.ts";

const cli = useBuiltCli();

/** A server of the operator's own, as `nats.external` names one. Gives its address. */
async function startNats(name, config) {
  const file = cli.write(`${name}.conf`, `listen: "127.0.0.1:-1"\n${config}`);
  const server = launch("nats-server", ["--config", file], { cwd: cli.folder });
  onTestFinished(() => server.stop());
  await server.says(/Server is ready/);
  return `localhost:${(await server.says(/client connections on \S+:(\d+)/))[1]}`;
}

test("over TLS, the bus is reached only with its CA", async () => {
  const subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"];
  const files = ["-keyout", "tls.key", "-out", "tls.crt"];
  await launch("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", ...subject, ...files], { cwd: cli.folder })
    .ended;
  const url = `tls://s3cret@${await startNats("tls", "jetstream { store_dir: tls }\nauthorization { token: s3cret }\ntls { cert_file: tls.crt, key_file: tls.key }")}`;
  const withoutCa = await cli.run(["doctor"], { env: { SWITCHYARD_NATS_URL: url } });
  expect(withoutCa).toMatchObject({ code: 1, stdout: expect.stringContaining("self-signed certificate") });
  const config = cli.write("tls.yaml", JSON.stringify({ bus: { caFile: join(cli.folder, "tls.crt") } }));
  const server = await cli.serve("ingest", url, ["--config", config]);
  expect((await server.request("POST", "/hooks/events", { event: "deploy" })).status).toBe(202);
  await server.stop();
});

test("when the store is full, senders get 503 and what was accepted stays", async () => {
  const server = await cli.serve(
    "ingest,api",
    await startNats("small", "jetstream { store_dir: small, max_file_store: 1MB }"),
  );
  const accepted = [];
  let reply;
  do {
    reply = await server.request("POST", "/hooks/events", {
      event: "deploy",
      filler: randomBytes(10_000).toString("hex"),
    });
    if (reply.status === 202) accepted.push(reply.json.events[0].id);
  } while (reply.status === 202 && accepted.length < 200);
  expect([reply.status, accepted.length > 5]).toEqual([503, true]);
  const { items } = (await server.request("GET", "/api/v1/events?limit=500")).json;
  expect(items.map(({ id }) => id).reverse()).toEqual(accepted);
  await server.stop();
});
