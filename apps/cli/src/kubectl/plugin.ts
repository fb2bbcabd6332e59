import type { Command } from "commander";
import { Kubectl } from "./kubectl.ts";

const KUBECTL_FLAG = /^(-n|--namespace|--context|--kubeconfig)(=|$)/;

/** `kubectl switchyard …`: the same commands, with the server and its token found through the current context. */
export async function runAsPlugin(program: Command): Promise<void> {
  const { own, forKubectl } = splitArguments(process.argv.slice(2));
  const kubectl = new Kubectl(forKubectl);
  program
    .name("kubectl switchyard")
    .addHelpText("after", "\nAs for kubectl, -n, --namespace, --context and --kubeconfig choose the installation.")
    .hook("preAction", async (_program, command) => {
      if (!command.options.some(({ long }) => long === "--url") || command.getOptionValueSource("url") === "cli")
        return;
      if (command.name() === "explain" && command.getOptionValue("event") !== undefined) return;
      const api = await kubectl.findApi();
      process.env.SWITCHYARD_TOKEN ||= await kubectl.readToken(api);
      command.setOptionValue("url", await kubectl.forward(api));
    });
  await program.parseAsync(own, { from: "user" }).finally(() => kubectl.close());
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
