import type { Command } from "commander";
import { EXIT } from "../failure.ts";
import { configOption, dialectOption } from "../options.ts";
import { hasError, print, printJson, printProblems } from "../output/print.ts";
import { paint, plural } from "../output/text.ts";

export function addValidate(program: Command): void {
  program
    .command("validate")
    .description("Check pipelines and templates, and list every problem")
    .argument("<paths...>", "files, folders, or - for standard input")
    .addOption(dialectOption())
    .addOption(configOption())
    .option("--json", "print JSON")
    .action(async (paths: string[], options: { config?: string; dialect?: string; json?: boolean }) => {
      const { checkFiles, rulesOf } = await import("../files/check-drafts.ts");
      const { checked, problems } = await checkFiles(paths, await rulesOf(options.config), options.dialect);
      const valid = !hasError(problems);
      if (!valid) process.exitCode = EXIT.failed;
      if (options.json) {
        const documents = checked.map(({ draft: { file, kind, name, dialect }, document }) => ({
          file,
          kind,
          name,
          dialect,
          valid: !!document,
        }));
        return printJson({ valid, documents, problems });
      }
      printProblems(problems, process.stdout);
      const errors = problems.filter(({ severity }) => severity === "error").length;
      const warnings = problems.length > errors ? `, ${plural(problems.length - errors, "warning")}` : "";
      const verdict = valid ? `${plural(checked.length, "document")} valid` : plural(errors, "error");
      print(paint(valid ? "green" : "red", verdict) + warnings);
    });
}
