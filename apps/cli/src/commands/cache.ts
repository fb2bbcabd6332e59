import type { CacheView } from "@switchyard/api";
import { formatSize } from "@switchyard/values";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import { clientCommand, type ListOptions, listCommand, printList, report } from "../client/client-command.ts";
import { ago } from "../output/table.ts";
import { plural } from "../output/text.ts";

interface Filter {
  pipeline?: string;
  key?: string;
}

const withFilter = (command: Command): Command =>
  command.option("--pipeline <name>", "only this pipeline's").option("--key <key>", "only those with this key");

const filterOf = ({ pipeline, key }: Filter): Record<string, string | undefined> => ({ pipeline, key });

export function addCache(program: Command): void {
  const group = program.command("cache").description("List and clear build caches");

  withFilter(listCommand(group, "List caches, newest first")).action((options: ListOptions & Filter) =>
    printList<CacheView>(
      "caches",
      options,
      {
        PIPELINE: ({ pipeline, trusted }) => (trusted ? pipeline : `${pipeline} (untrusted)`),
        KEY: ({ key }) => key,
        SIZE: ({ bytes }) => formatSize(bytes),
        SAVED: ({ savedAt }) => ago(savedAt),
        PATHS: ({ paths }) => paths.join(", "),
      },
      filterOf(options),
    ),
  );

  withFilter(clientCommand(group, "clear", "Delete caches: all of them, unless a filter is given")).action(
    async (options: ClientOptions & Filter) => {
      const call = { query: filterOf(options) };
      const cleared = await ApiClient.from(options).json<{ removed: number; bytes: number }>(
        "DELETE",
        route("caches"),
        call,
      );
      report(options, cleared, `${plural(cleared.removed, "cache")} deleted, ${formatSize(cleared.bytes)}`);
    },
  );
}
