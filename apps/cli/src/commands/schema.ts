import type { Command } from "commander";
import { configOption } from "../options.ts";
import { printJson } from "../output/print.ts";

export function addSchema(program: Command): void {
  program
    .command("schema")
    .description("Print the JSON Schema of pipeline files, for editors")
    .addOption(configOption())
    .action(async (options: { config?: string }) => {
      const { pipelineJsonSchema } = await import("@switchyard/pipeline");
      const { rulesOf } = await import("../files/check-drafts.ts");
      printJson(pipelineJsonSchema((await rulesOf(options.config)).catalogue));
    });
}
