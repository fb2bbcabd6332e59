import type { Command } from "commander";
import { ApiClient, type ClientOptions } from "../client/api-client.ts";
import { clientCommand } from "../client/client-command.ts";
import { EXIT, Failure } from "../failure.ts";
import { dialectOption } from "../options.ts";
import { hasError, print, printJson, printProblems } from "../output/print.ts";

export function addApply(program: Command): void {
  clientCommand(program, "apply", "Store pipelines and templates")
    .argument("<paths...>", "files, folders, or - for standard input")
    .option("--name <name>", "store the one document under this name (default: its name: key, else its file's name)")
    .addOption(dialectOption())
    .action(async (paths: string[], options: ClientOptions & { name?: string; dialect?: string }) => {
      const { readDrafts } = await import("../files/drafts.ts");
      const { storeDrafts } = await import("../client/store-drafts.ts");
      const read = await readDrafts(paths, options.dialect);
      if (read.drafts.length + read.problems.length === 0)
        throw new Failure(`there is no YAML file in ${paths.join(", ")}`);
      if (options.name !== undefined && read.drafts.length > 1) {
        throw new Failure(`--name is for one document, but there are ${read.drafts.length}`, EXIT.usage);
      }
      const drafts = read.drafts.map((draft) => ({ ...draft, name: options.name ?? draft.name }));
      const { stored, problems: found } = await storeDrafts(ApiClient.from(options), drafts);
      const problems = [...read.problems, ...found];
      if (hasError(problems)) process.exitCode = EXIT.failed;
      if (options.json) return printJson({ stored, problems });
      printProblems(problems);
      for (const { kind, name, created, changed } of stored) {
        print(`${kind} ${name} ${created ? "created" : changed ? "updated" : "unchanged"}`);
      }
    });
}
