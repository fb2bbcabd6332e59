import { isId } from "@switchyard/values";
import type { Command } from "commander";
import { clientCommand } from "../client/client-command.ts";
import { EXIT, Failure } from "../failure.ts";
import { EVENT_HELP, fieldOption } from "../files/event-body.ts";
import type { ExplainOptions } from "../offline/explain.ts";
import { configOption, dialectOption } from "../options.ts";
import { type ShowOptions, showEvent } from "./events.ts";

export function addExplain(program: Command): void {
  clientCommand(program, "explain", "Say which pipelines an event would start, or did, and why")
    .argument("<paths...>", "pipeline files or folders; or, without --event, a stored event's id")
    .option("-e, --event <event>", EVENT_HELP)
    .addOption(fieldOption())
    .addOption(dialectOption())
    .addOption(configOption())
    .option("--pipeline <name>", "of a stored event, only this pipeline's decision")
    .action(async (paths: string[], { event, ...options }: Partial<ExplainOptions> & ShowOptions) => {
      const [id = ""] = paths;
      if (event !== undefined && options.pipeline !== undefined)
        throw new Failure("--pipeline goes with a stored event's id", EXIT.usage);
      if (event !== undefined) return (await import("../offline/explain.ts")).explain(paths, { ...options, event });
      if (paths.length === 1 && isId(id)) return showEvent(id, options, "clauses");
      throw new Failure("give pipeline files with --event, or a stored event's whole id", EXIT.usage);
    });
}
