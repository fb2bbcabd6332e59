import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { expect } from "vitest";
import { createNamespace, eventually, kubectl, setting } from "../../cluster/support/cluster.ts";
import { launch, plainEnv, ROOT } from "../../support/built-cli.ts";
import { httpClient } from "../../support/index.ts";

export const CHART = join(ROOT, "charts/switchyard");
export const RELEASE = "switchyard";

const [repository, tag] = setting("DEPLOY_IMAGE").split(/:(?=[^/]*$)/);

export async function succeed(command, args, options) {
  const { code, stdout, stderr } = await launch(command, args, options).ended;
  expect(code, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A namespace that enforces the restricted level, with the means to put a small release in it. */
export async function newRelease(ownValues) {
  const namespace = await createNamespace({ "pod-security.kubernetes.io/enforce": "restricted" });
  const { name } = namespace;
  const small = { requests: { cpu: "10m" } };
  const values = {
    image: { repository, tag, pullPolicy: "Always" },
    defaults: { replicas: 1, resources: small },
    steps: { podSecurity: "restricted", image: setting("DEPLOY_STEP_IMAGE") },
    ...ownValues,
    operator: { namespaces: [name], ...ownValues.operator },
    nats: { storage: { size: "2Gi" }, resources: small, ...ownValues.nats },
  };
  const inside = (args, input) => kubectl(["--namespace", name, ...args], input);
  const helm = (args, options) => succeed("helm", [...args, "--namespace", name], options);
  const keys = async () =>
    JSON.parse(await inside(["get", "secret", ownValues.keys?.existingSecret ?? `${RELEASE}-keys`, "-o", "json"])).data;
  const token = async () => Buffer.from((await keys()).token, "base64").toString();
  const urlOf = async (service) =>
    `http://${await inside(["get", "service", `${RELEASE}-${service}`, "-o", "jsonpath={.spec.clusterIP}"])}`;
  return {
    name,
    inside,
    helm,
    keys,
    token,
    urlOf,
    withValues: (command, args = [], chart = CHART) =>
      helm([command, RELEASE, chart, "--values", "-", ...args], { input: JSON.stringify(values) }),
    /** Through the Service, once its proxy rules are in place. */
    async clientOf(service) {
      const request = httpClient(await urlOf(service), await token());
      await eventually(
        `${service} to answer`,
        async () => (await request("GET", "/readyz").catch(() => {}))?.status === 200,
      );
      return { request };
    },
    async remove() {
      await launch("helm", ["uninstall", RELEASE, "--namespace", name], { env: plainEnv() }).ended;
      await kubectl(["delete", "namespace", name, `${name}-steps`, "--ignore-not-found", "--wait=false"]);
    },
  };
}

export const randomText = () => randomBytes(16).toString("hex");
