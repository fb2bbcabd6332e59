import type { AuditView, TokenView } from "@switchyard/api";
import type { Caller } from "@switchyard/service";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import { clientCommand, type ListOptions, listCommand, printList, report } from "../client/client-command.ts";
import { remark } from "../output/print.ts";
import { ago } from "../output/table.ts";

export function addTokens(program: Command): void {
  const group = program.command("tokens").description("List, create and revoke API tokens");

  listCommand(group, "List tokens, newest first").action((options: ListOptions) =>
    printList<TokenView>("tokens", options, {
      NAME: ({ name }) => name,
      ROLE: ({ role }) => role,
      STATE: ({ state }) => state,
      CREATED: ({ createdAt, createdBy }) => `${ago(createdAt)} by ${createdBy}`,
      EXPIRES: ({ expiresAt }) => expiresAt ?? "never",
    }),
  );

  clientCommand(group, "create <name>", "Make a token, and print it")
    .requiredOption("--role <role>", "viewer, operator, admin or sender")
    .option("--expires-in <duration>", "such as 90d (default: never)")
    .action(async (name: string, options: ClientOptions & { role: string; expiresIn?: string }) => {
      const body = { name, role: options.role, expiresIn: options.expiresIn };
      const made = await ApiClient.from(options).json<{ token: string }>("POST", route("tokens"), { body });
      report(options, made, made.token);
      if (!options.json) remark("Keep it now: it cannot be shown again.");
    });

  clientCommand(group, "revoke <name>", "End a token at once").action(async (name: string, options: ClientOptions) => {
    await ApiClient.from(options).open("DELETE", route("tokens", name));
    report(options, { name, revoked: true }, `token ${name} revoked`);
  });

  clientCommand(program, "whoami", "Show the name and role of the token in use").action(
    async (options: ClientOptions) => {
      const caller = await ApiClient.from(options).json<Caller>("GET", route("whoami"));
      report(options, caller, `${caller.name} (${caller.role})`);
    },
  );
}

export function addAudit(program: Command): void {
  listCommand(
    program.command("audit").description("Show who wrote, approved or used what"),
    "List entries, newest first",
  )
    .option("--actor <name>", "only this token's")
    .option("--action <action>", "only these, such as secret.use")
    .option("--target <name>", "only about this name or id")
    .action(
      ({ actor, action, target, ...options }: ListOptions & Partial<Record<"actor" | "action" | "target", string>>) =>
        printList<AuditView>(
          "audit",
          options,
          {
            AT: (entry) => entry.at,
            ACTOR: (entry) => entry.actor,
            ACTION: (entry) => entry.action,
            TARGET: (entry) => entry.target,
            HTTP: (entry) => entry.status,
            DETAILS: ({ details = {} }) =>
              Object.entries(details)
                .map((pair) => pair.join("="))
                .join(" "),
          },
          { actor, action, target },
          "entries",
        ),
    );
}
