import { createHmac, timingSafeEqual } from "node:crypto";
import type { AddressInfo } from "node:net";
import { jetstream, jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { fastify } from "fastify";
import { SOURCE, WEBHOOK_SECRET } from "../rig/sender.ts";

// The least that a webhook receiver can do: check the signature, parse the body, and have JetStream acknowledge it.

const { host: servers, username: user, password: pass } = new URL(process.env.SWITCHYARD_NATS_URL ?? "");
const nats = await connect({ servers, user, pass, noAsyncTraces: true });
await (await jetstreamManager(nats)).streams.add({ name: "floor", subjects: ["floor"] });
const js = jetstream(nats);

const app = fastify();
app.addContentTypeParser("application/json", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
app.post<{ Body: Buffer }>(`/hooks/${SOURCE}`, async ({ headers, body }, reply) => {
  const wanted = Buffer.from(`sha256=${createHmac("sha256", WEBHOOK_SECRET).update(body).digest("hex")}`);
  const given = Buffer.from(String(headers["x-hub-signature-256"]));
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted)) return reply.code(401).send();
  const { ref } = JSON.parse(body.toString());
  const { seq } = await js.publish("floor", body);
  return reply.code(202).send({ seq, ref });
});
await app.listen({ host: "127.0.0.1", port: 0 });
console.log(JSON.stringify({ port: (app.server.address() as AddressInfo).port, msg: "ready" }));
process.once("SIGTERM", () => process.exit());
