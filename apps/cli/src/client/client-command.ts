import type { Page } from "@switchyard/api";
import { hintFor } from "@switchyard/values";
import { type Command, type CommandOptions, Option } from "commander";
import { dataDirOption } from "../data-dir.ts";
import { EXIT, Failure } from "../failure.ts";
import { wholeNumber } from "../options.ts";
import { print, printJson, remark } from "../output/print.ts";
import { type Columns, printTable } from "../output/table.ts";
import { inert } from "../output/text.ts";
import { ApiClient, type Call, type ClientOptions, route } from "./api-client.ts";

const LARGEST_PAGE = 500;

export interface ListOptions extends ClientOptions {
  limit: number;
}

/** A command that talks to a server. */
export function serverCommand(parent: Command, usage: string, summary: string, options?: CommandOptions): Command {
  return parent
    .command(usage, options)
    .description(summary)
    .addOption(new Option("--url <url>", "the server (default: the one on this machine)").env("SWITCHYARD_URL"))
    .addOption(dataDirOption('where "up" keeps its port and token'));
}

export const clientCommand: typeof serverCommand = (...given) => serverCommand(...given).option("--json", "print JSON");

/** What `switchyard THINGS` does when no other word follows. */
export function listCommand(parent: Command, summary: string): Command {
  return clientCommand(parent, "list", summary, { isDefault: true })
    .alias("ls")
    .allowExcessArguments()
    .hook("preAction", ({ args: [word] }) => {
      if (word === undefined) return;
      const known = parent.commands.map((command) => command.name());
      throw new Failure(`"${parent.name()}" has no command "${word}"${hintFor(word, known)}`, EXIT.usage);
    })
    .option("-n, --limit <count>", "how many to show", wholeNumber(1, 1_000_000), 50);
}

export async function fetchList<T>(
  client: ApiClient,
  path: string,
  limit: number,
  query?: Call["query"],
): Promise<Page<T>> {
  const items: T[] = [];
  let next: string | null = null;
  do {
    const paging: Call["query"] = { limit: Math.min(LARGEST_PAGE, limit - items.length), cursor: next ?? undefined };
    const page: Page<T> = await client.json<Page<T>>("GET", path, { query: { ...query, ...paging } });
    items.push(...page.items);
    next = page.next;
  } while (next && items.length < limit);
  return { items, next };
}

export async function printList<T>(
  things: string,
  options: ListOptions,
  columns: Columns<T>,
  query?: Call["query"],
  noun = things,
): Promise<void> {
  const page: Page<T> = await fetchList<T>(ApiClient.from(options), route(things), options.limit, query);
  if (options.json) return printJson(page);
  if (page.items.length === 0) return remark(`No ${noun}.`);
  printTable(page.items, columns);
  if (page.next) remark(`There are more ${noun}; raise --limit to see them.`);
}

/** The reply under `--json`, else one line for a person. */
export function report(options: ClientOptions, reply: unknown, line: string): void {
  if (options.json) printJson(reply);
  else print(inert(line));
}

export function addDelete(group: Command, kind: string): void {
  clientCommand(group, "delete <name>", `Delete a ${kind}`)
    .alias("rm")
    .action(async (name: string, options: ClientOptions) => {
      await ApiClient.from(options).open("DELETE", route(`${kind}s`, name));
      report(options, { name, deleted: true }, `${kind} ${name} deleted`);
    });
}
