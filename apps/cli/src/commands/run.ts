import type { Command } from "commander";
import { EVENT_HELP, fieldOption } from "../files/event-body.ts";
import type { RunOptions } from "../offline/run.ts";
import { configOption, dialectOption, executorOption, inputOption, repeated } from "../options.ts";

export function addRun(program: Command): void {
  program
    .command("run")
    .description("Run one pipeline here, on a server that lasts only for it")
    .argument("<file>", "the pipeline")
    .option("-e, --event <event>", `${EVENT_HELP} (default: a manual start)`)
    .addOption(fieldOption())
    .addOption(inputOption().conflicts("event"))
    .option("--secret <name[=value]>", "a secret; without a value, the variable of that name; repeatable", repeated)
    .option("--templates <path>", "a file or folder with templates that it uses; repeatable", repeated)
    .option("-y, --approve", "approve every approval without asking")
    .addOption(executorOption())
    .addOption(dialectOption())
    .addOption(configOption())
    .option("--json", "print the finished run as JSON, in place of its log")
    .action(async (file: string, options: RunOptions) => (await import("../offline/run.ts")).runHere(file, options));
}
