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
import {
  type CredentialView,
  describeRestrictions,
  type RestrictionOptions,
  readSecret,
  restrictionsOf,
  withRestrictions,
} from "../client/credentials.ts";
import { pairs } from "../options.ts";
import { ago } from "../output/table.ts";

interface SetOptions extends ClientOptions, RestrictionOptions {
  type: string;
  address?: string;
  username?: string;
  field?: Record<string, string>;
  fieldFile?: Record<string, string>;
}

export function addConnectors(program: Command): void {
  const group = program.command("connectors").description("List, set and delete connectors");

  listCommand(group, "List connectors, without their hidden fields").action((options: ListOptions) =>
    printList<CredentialView & { type: string; url?: string; username?: string }>("connectors", options, {
      NAME: ({ name }) => name,
      TYPE: ({ type }) => type,
      URL: ({ url }) => url,
      USERNAME: ({ username }) => username,
      CHANGED: ({ savedAt }) => ago(savedAt),
      ONLY: describeRestrictions,
    }),
  );

  withRestrictions(clientCommand(group, "set <name>", "Store a connector: an address and the credentials for it"))
    .requiredOption("--type <type>", "such as github, git or docker")
    .option("--address <url>", "the connector's url")
    .option("--username <name>", "the user to log in as")
    .option("--field-file <name=file>", "a hidden field, such as token, from a file or - for a prompt or pipe", pairs)
    .option("--field <name=value>", "a hidden field itself; other users of this machine can see it", pairs)
    .action(async (name: string, options: SetOptions) => {
      const { type, address: url, username } = options;
      const hidden = { ...options.field };
      for (const [field, file] of Object.entries(options.fieldFile ?? {}))
        hidden[field] = await readSecret(file, field);
      const body = { url, username, ...hidden, type, only: restrictionsOf(options) };
      const stored = await ApiClient.from(options).json("PUT", route("connectors", name), { body });
      report(options, stored, `connector ${name} stored`);
    });

  addDelete(group, "connector");
}
