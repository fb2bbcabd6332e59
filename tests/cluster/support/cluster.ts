import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { parse } from "yaml";
import { until } from "../../support/index.ts";

export const run = promisify(execFile);

export function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; docs/kubernetes.md lists what the cluster tests need`);
  return value;
}

// Never the cluster that someone happens to be logged in to.
setting("KUBECONFIG");

export const IMAGES = {
  get busybox() {
    return setting("CLUSTER_IMAGE_BUSYBOX");
  },
  get nonRoot() {
    return setting("CLUSTER_IMAGE_NON_ROOT");
  },
  get noShell() {
    return setting("CLUSTER_IMAGE_NO_SHELL");
  },
};

/** Like `until`, at a pace that leaves a small cluster time for its work. */
export const eventually = (what: string, probe) =>
  until(what, async () => (await probe()) || new Promise((done) => setTimeout(done, 400)), 180);

export async function kubectl(args: string[], input?: object) {
  const call = run("kubectl", args, { maxBuffer: 64 * 1024 * 1024 });
  call.child.stdin.on("error", () => {}).end(input && JSON.stringify(input));
  return (await call).stdout;
}

function documentedRole() {
  const page = readFileSync(new URL("../../../docs/kubernetes.md", import.meta.url), "utf8");
  return parse(/```yaml\n(apiVersion: rbac[^`]*)```/.exec(page)[1]);
}

export async function createNamespace(labels = {}) {
  const name = `switchyard-test-${randomBytes(4).toString("hex")}`;
  const inside = (args, input?) => kubectl(["--namespace", name, ...args], input);
  const create = (...items) => inside(["create", "-f", "-"], { apiVersion: "v1", kind: "List", items });
  const list = async (kinds, selector = "") =>
    JSON.parse(await inside(["get", kinds, "-l", selector, "-o", "json"])).items;
  await create({ apiVersion: "v1", kind: "Namespace", metadata: { name, labels } });
  await eventually("the default service account", async () => (await list("serviceaccounts")).length > 0);

  /** Gives the executor of a namespace the Role that the docs ask for, and nothing more. */
  const grantTo = (namespace) => {
    const role = documentedRole();
    const subjects = [{ kind: "ServiceAccount", name: "executor", namespace }];
    const roleRef = { apiGroup: "rbac.authorization.k8s.io", kind: "Role", name: role.metadata.name };
    return create(role, { ...role, rules: undefined, kind: "RoleBinding", subjects, roleRef });
  };

  async function executorKubeconfig() {
    await create({ apiVersion: "v1", kind: "ServiceAccount", metadata: { name: "executor" } });
    await grantTo(name);
    const token = (await inside(["create", "token", "executor"])).trim();
    const { clusters } = JSON.parse(await kubectl(["config", "view", "--minify", "--flatten", "-o", "json"]));
    const contexts = [{ name: "test", context: { cluster: clusters[0].name, user: "executor", namespace: name } }];
    return { clusters, users: [{ name: "executor", user: { token } }], contexts, "current-context": "test" };
  }

  const remove = () => kubectl(["delete", "namespace", name, "--wait=false"]);
  return { name, kubectl: inside, create, list, grantTo, executorKubeconfig, remove };
}
