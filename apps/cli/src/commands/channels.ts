import type { NotifierConfig } from "@switchyard/notifier";
import type { Command } from "commander";
import { configOption } from "../options.ts";
import { print, printJson } from "../output/print.ts";
import { printTable } from "../output/table.ts";

interface Options {
  config: string;
  json?: boolean;
}

async function notifierConfig(file: string): Promise<NotifierConfig> {
  const { loadConfig } = await import("../server/load-config.ts");
  const { services } = await loadConfig(file, ["notifier"]);
  return services[0]?.config as NotifierConfig;
}

export function addChannels(program: Command): void {
  const group = program.command("channels").description("List and test the notification channels of a config file");
  const command = (usage: string, description: string, isDefault = false): Command =>
    group
      .command(usage, { isDefault })
      .description(description)
      .addOption(configOption().makeOptionMandatory())
      .option("--json", "print JSON");

  command("list", "List the channels", true).action(async (options: Options) => {
    const channels = Object.entries((await notifierConfig(options.config)).channels);
    const items = channels.map(([name, { type, pipelines, outcomes }]) => ({ name, type, pipelines, outcomes }));
    if (options.json) return printJson({ items });
    printTable(items, {
      NAME: ({ name }) => name,
      TYPE: ({ type }) => type,
      PIPELINES: ({ pipelines }) => pipelines.join(", "),
      OUTCOMES: ({ outcomes }) => outcomes.join(", "),
    });
  });

  command("test <name>", "Send a test message through a channel").action(async (name: string, options: Options) => {
    const { sendTestMessage } = await import("@switchyard/notifier");
    await sendTestMessage(await notifierConfig(options.config), name);
    if (options.json) printJson({ name, sent: true });
    else print(`channel "${name}" took a test message`);
  });
}
