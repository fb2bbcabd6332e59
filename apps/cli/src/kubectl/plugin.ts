import type { Command } from "commander";
import { EXIT, Failure } from "../failure.ts";
import { variable } from "../server/environment.ts";
import { Kubectl } from "./kubectl.ts";

const KUBECTL_FLAG = /^(-n|--namespace|--context|--kubeconfig)(=|$)/;

/** These go to the bus and not through the API, so unless one is named they would work on this machine's own. */
const ON_A_CLUSTER: Record<string, string> = {
  doctor: "run: kubectl exec -n NAMESPACE deploy/switchyard-executor -- switchyard doctor --executor kubernetes",
  backup: "run: kubectl exec -n NAMESPACE deploy/switchyard-api -- switchyard backup - > FILE",
  restore: "stop the services, forward NATS's port and set SWITCHYARD_NATS_URL, as docs/operations.md shows",
};

/** `kubectl switchyard …`: the same commands, with the server and its token found through the current context. */
export async function runAsPlugin(program: Command): Promise<void> {
  const { own, forKubectl } = splitArguments(process.argv.slice(2));
  const kubectl = new Kubectl(forKubectl);
  program
    .name("kubectl switchyard")
    .addHelpText("after", "\nAs for kubectl, -n, --namespace, --context and --kubeconfig choose the installation.")
    .hook("preAction", async (_program, command) => {
      refuseLocalBus(command);
      if (!command.options.some(({ long }) => long === "--url") || command.getOptionValueSource("url") === "cli")
        return;
      if (command.name() === "explain" && command.getOptionValue("event") !== undefined) return;
      const api = await kubectl.findApi();
      process.env.SWITCHYARD_TOKEN ||= await kubectl.readToken(api);
      command.setOptionValue("url", await kubectl.forward(api));
    });
  await program.parseAsync(own, { from: "user" }).finally(() => kubectl.close());
}

function refuseLocalBus(command: Command): void {
  const advice = ON_A_CLUSTER[command.name()];
  if (!advice || variable("SWITCHYARD_NATS_URL") || command.getOptionValueSource("dataDir") === "cli") return;
  throw new Failure(`${command.name()} needs the bus, which the plugin does not reach; ${advice}`, EXIT.usage);
}

function splitArguments(words: string[]): { own: string[]; forKubectl: string[] } {
  const own: string[] = [];
  const forKubectl: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const flag = KUBECTL_FLAG.exec(word);
    if (!flag) own.push(word);
    else forKubectl.push(flag[2] ? word : `${word}=${words.shift() ?? ""}`);
  }
  return { own, forKubectl };
}
