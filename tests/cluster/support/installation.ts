import { createNamespace, eventually } from "./cluster.ts";
import { startProduct } from "./product.ts";

/** The product on Kubernetes, with a namespace of its own. */
export async function install({ kubernetes = {}, changeKubeconfig = async (same) => same } = {}) {
  const namespace = await createNamespace();
  const files = { KUBECONFIG: await changeKubeconfig(await namespace.executorKubeconfig()) };
  const moreFor = (id) => {
    const objects = (kinds) => namespace.list(kinds, `switchyard/run=${id}`);
    const pod = (holds = ({ status }) => status.phase === "Running") =>
      eventually("a pod", async () => (await objects("pods")).find(holds));
    return {
      objects,
      pod,
      openGate: async () =>
        namespace.kubectl(["exec", (await pod()).metadata.name, "-c", "step", "--", "touch", "/tmp/gate"]),
      isCleanedUp: () => eventually("the clean-up", async () => (await objects("jobs,pods,secrets,pvc")).length === 0),
    };
  };
  const product = await startProduct({ executor: "kubernetes", config: { kubernetes }, files, moreFor });
  return { ...product, namespace, kubeconfig: files.KUBECONFIG, stop: () => product.stop().then(namespace.remove) };
}
