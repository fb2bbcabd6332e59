import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { scratchFolder } from "../../support/index.ts";
import { eventually, IMAGES, kubectl, run, setting } from "./cluster.ts";

async function certificateFor(address) {
  const folder = scratchFolder();
  const request = `req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=mesh -addext subjectAltName=IP:${address}`;
  await run("openssl", request.split(" "), { cwd: folder.path });
  const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(folder.path, name)));
  folder.remove();
  return { key, cert };
}

/** An admission webhook that puts a container that never ends first in each pod of one namespace. */
export async function injectSidecars(namespace) {
  const address = setting("CLUSTER_HOST_ADDRESS");
  const tls = await certificateFor(address);
  const proxy = { name: "proxy", image: IMAGES.busybox, command: ["sleep", "3600"] };
  const patch = btoa(JSON.stringify([{ op: "add", path: "/spec/containers/0", value: proxy }]));
  const injected = [];
  const server = createServer(tls, async (call, reply) => {
    const { apiVersion, kind, request } = await json(call);
    injected.push(request.object.metadata.labels);
    const response = { uid: request.uid, allowed: true, patchType: "JSONPatch", patch };
    reply.setHeader("content-type", "application/json").end(JSON.stringify({ apiVersion, kind, response }));
  }).listen(0, address);
  await once(server, "listening");

  const webhook = {
    name: "mesh.example.com",
    clientConfig: { url: `https://${address}:${server.address().port}/`, caBundle: tls.cert.toString("base64") },
    namespaceSelector: { matchLabels: { "kubernetes.io/metadata.name": namespace.name } },
    rules: [{ apiGroups: [""], apiVersions: ["v1"], operations: ["CREATE"], resources: ["pods"] }],
    sideEffects: "None",
    admissionReviewVersions: ["v1"],
  };
  const kind = "MutatingWebhookConfiguration";
  await namespace.create({
    apiVersion: "admissionregistration.k8s.io/v1",
    kind,
    metadata: { name: namespace.name },
    webhooks: [webhook],
  });
  await eventually("the webhook", async () => {
    await namespace.kubectl(["run", "probe", "--image", IMAGES.busybox, "--dry-run=server"]);
    return injected.length > 0;
  });
  const stop = async () => {
    await kubectl(["delete", kind, namespace.name]);
    server.close().closeAllConnections();
  };
  return { injected, stop };
}
