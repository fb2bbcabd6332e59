import type { Command } from "commander";
import type { BacktestOptions } from "../client/backtest.ts";
import { clientCommand } from "../client/client-command.ts";
import { dialectOption, MOMENT_HELP } from "../options.ts";

export function addBacktest(program: Command): void {
  clientCommand(program, "backtest", "Count the runs that a draft would have started, and start none")
    .argument("<file>", "a pipeline, or - for standard input")
    .option("--since <time>", MOMENT_HELP, "7d")
    .option("--until <time>", "likewise (default: now)")
    .option("--name <name>", "the stored pipeline to compare with (default: the name that apply would give)")
    .addOption(dialectOption())
    .action(async (file: string, options: BacktestOptions) =>
      (await import("../client/backtest.ts")).backtest(file, options),
    );
}
