import type { Command } from "commander";
import { ApiClient, type ClientOptions } from "../client/api-client.ts";
import { clientCommand } from "../client/client-command.ts";
import { RUN_ARGUMENT, resolveRun } from "../client/resolve-run.ts";
import { type LogOptions, printLog } from "../client/run-log.ts";

export function addLogs(program: Command): void {
  clientCommand(program, "logs", "Print what a run's steps printed")
    .argument(...RUN_ARGUMENT)
    .option("-f, --follow", "go on until the run ends")
    .option("--step <name>", "only this step's")
    .option("-t, --times", "put the time before each line")
    .action(async (given: string, options: ClientOptions & LogOptions) => {
      const client = ApiClient.from(options);
      await printLog(client, await resolveRun(client, given), options);
    });
}
