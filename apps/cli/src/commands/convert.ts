import type { Command } from "commander";
import type { ConvertOptions } from "../offline/convert.ts";
import { dialectOption } from "../options.ts";

export function addConvert(program: Command): void {
  program
    .command("convert")
    .description("Write another CI system's pipelines as native YAML")
    .argument("[path]", "a file or -, to standard output; or a project's folder, into its .harness/", ".")
    .addOption(dialectOption("woodpecker, crow, drone, featherci, github-actions or circleci"))
    .option("--json", "print JSON")
    .action(async (path: string, options: ConvertOptions) =>
      (await import("../offline/convert.ts")).convert(path, options),
    );
}
