import type { Rotation } from "@switchyard/api";
import { type Command, Option } from "commander";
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
import { Failure } from "../failure.ts";
import { ago } from "../output/table.ts";

export function addSecrets(program: Command): void {
  const group = program.command("secrets").description("List, set and delete secrets, and rotate the master key");

  listCommand(group, "List secrets; their values cannot be read back").action((options: ListOptions) =>
    printList<CredentialView>("secrets", options, {
      NAME: ({ name }) => name,
      CHANGED: ({ savedAt }) => ago(savedAt),
      ONLY: describeRestrictions,
    }),
  );

  withRestrictions(clientCommand(group, "set <name>", "Store a secret, read from standard input or a prompt"))
    .addOption(new Option("--from-file <file>", "read the value from this file").conflicts("value"))
    .option("--value <text>", "the value itself; other users of this machine can see it")
    .action(
      async (name: string, options: ClientOptions & RestrictionOptions & { fromFile?: string; value?: string }) => {
        const value = options.value ?? (await readSecret(options.fromFile ?? "-", `Value of ${name}`));
        const body = { value, only: restrictionsOf(options) };
        report(
          options,
          await ApiClient.from(options).json("PUT", route("secrets", name), { body }),
          `secret ${name} stored`,
        );
      },
    );

  addDelete(group, "secret");

  clientCommand(group, "rotate", "Encrypt every secret and connector with the server's current master key").action(
    async (options: ClientOptions) => {
      const rotation = await ApiClient.from(options).json<Rotation>("POST", route("keys", "rotate"));
      const { checked, resealed, failed } = rotation;
      report(options, rotation, `${checked} checked, ${resealed} encrypted again, ${failed.length} failed`);
      if (failed.length > 0)
        throw new Failure(failed.map(({ kind, name, reason }) => `${kind} ${name}: ${reason}`).join("\n"));
    },
  );
}
