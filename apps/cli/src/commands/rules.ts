import type { RuleSummary } from "@switchyard/api";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import {
  addDelete,
  clientCommand,
  type ListOptions,
  listCommand,
  printList,
  report,
} from "../client/client-command.ts";
import { readText } from "../files/read-text.ts";
import { printJson, printStored } from "../output/print.ts";
import { ago } from "../output/table.ts";

export function addRules(program: Command): void {
  const group = program.command("rules").description("List, show, set and delete rules for agents");

  listCommand(group, "List rules, the last changed first").action((options: ListOptions) =>
    printList<RuleSummary>("rules", options, { NAME: ({ name }) => name, CHANGED: ({ savedAt }) => ago(savedAt) }),
  );

  clientCommand(group, "show <name>", "Print a rule's text")
    .alias("get")
    .action(async (name: string, options: ClientOptions) => {
      const rule = await ApiClient.from(options).json<{ text: string }>("GET", route("rules", name));
      if (options.json) printJson(rule);
      else printStored(rule.text);
    });

  clientCommand(group, "set <name> <file>", "Store a rule from a file, or from - for standard input").action(
    async (name: string, file: string, options: ClientOptions) => {
      const body = { text: await readText(file) };
      report(options, await ApiClient.from(options).json("PUT", route("rules", name), { body }), `rule ${name} stored`);
    },
  );

  addDelete(group, "rule");
}
