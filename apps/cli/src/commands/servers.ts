import { hintFor } from "@switchyard/values";
import { type Command, InvalidArgumentError, Option } from "commander";
import { dataDirOption } from "../data-dir.ts";
import { configOption, executorOption, wholeNumber } from "../options.ts";
import type { ServerOptions } from "../server/serve.ts";
import { SERVICE_NAMES } from "../server/services.ts";
import type { UpOptions } from "../server/up.ts";

const withServerOptions = (command: Command, host: string): Command =>
  command
    .addOption(
      new Option("--port <port>", "the HTTP port; 0 takes any").default(8080).argParser(wholeNumber(0, 65_535)),
    )
    .option("--host <address>", "the address to listen on", host)
    .addOption(configOption())
    .addOption(executorOption());

export function addUp(program: Command): void {
  withServerOptions(program.command("up"), "127.0.0.1")
    .description("Run every service in one process, on an embedded NATS unless SWITCHYARD_NATS_URL is set")
    .summary("Run every service in one process")
    .addOption(dataDirOption("where events, runs, the token and the master key are kept"))
    .option("--pipelines <dir>", "store the pipelines and templates of this folder, and reload them on change")
    .action(async (options: UpOptions) => (await import("../server/up.ts")).up(options));
}

export function addServe(program: Command): void {
  withServerOptions(program.command("serve"), "0.0.0.0")
    .description("Run some services against SWITCHYARD_NATS_URL")
    .argument("<names>", `separated by commas: ${SERVICE_NAMES.join(", ")}`, serviceNames)
    .addOption(dataDirOption("where the process backend keeps workspaces"))
    .action(async (names: string[], options: ServerOptions) =>
      (await import("../server/serve.ts")).serve(names, options),
    );
}

function serviceNames(list: string): string[] {
  const names = list.split(",").map((name) => name.trim().toLowerCase());
  const unknown = names.find((name) => !SERVICE_NAMES.includes(name));
  if (unknown === undefined) return names;
  throw new InvalidArgumentError(`There is no service "${unknown}"${hintFor(unknown, SERVICE_NAMES)}`);
}
