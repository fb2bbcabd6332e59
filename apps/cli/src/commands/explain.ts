import type { Command } from "commander";
import { EVENT_HELP, fieldOption } from "../files/event-body.ts";
import type { ExplainOptions } from "../offline/explain.ts";
import { configOption } from "../options.ts";

export function addExplain(program: Command): void {
  program
    .command("explain")
    .description("Say which pipelines an event would start, and why")
    .argument("<paths...>", "pipeline files or folders")
    .requiredOption("-e, --event <event>", EVENT_HELP)
    .addOption(fieldOption())
    .addOption(configOption())
    .option("--json", "print JSON")
    .action(async (paths: string[], options: ExplainOptions) =>
      (await import("../offline/explain.ts")).explain(paths, options),
    );
}
