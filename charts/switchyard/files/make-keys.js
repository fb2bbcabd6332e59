// Makes the release's Secret unless it exists. In the cluster, so that `helm template` gives the same result each time.
const { randomBytes } = require("node:crypto");
const { readFileSync } = require("node:fs");

const { NAMESPACE, SECRET_NAME, KUBERNETES_SERVICE_HOST: host, KUBERNETES_SERVICE_PORT: port } = process.env;
const token = readFileSync("/var/run/secrets/kubernetes.io/serviceaccount/token", "utf8");
const secret = {
  metadata: { name: SECRET_NAME, labels: { "app.kubernetes.io/name": "switchyard" } },
  stringData: {
    token: randomBytes(24).toString("hex"),
    "master-key": randomBytes(32).toString("base64"),
    "nats-password": randomBytes(24).toString("hex"),
  },
};

async function main() {
  const server = `https://${host.includes(":") ? `[${host}]` : host}:${port}`;
  const reply = await fetch(`${server}/api/v1/namespaces/${NAMESPACE}/secrets`, {
    method: "POST",
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    body: JSON.stringify(secret),
  });
  if (!reply.ok && reply.status !== 409) throw new Error(`Kubernetes refused: ${(await reply.json()).message}`);
  console.log(reply.ok ? `made ${SECRET_NAME}` : `${SECRET_NAME} exists, and is left as it is`);
}

void main();
