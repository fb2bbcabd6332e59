import type { Command } from "commander";

export function addAgent(program: Command): void {
  program
    .command("agent", { hidden: true })
    .description("The default agent, which an agent step runs")
    .action(async () => {
      const { runAgent } = await import("@switchyard/agent");
      process.exitCode = await runAgent(process.env, (line) => process.stdout.write(`${line}\n`));
    });
}
