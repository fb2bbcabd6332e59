import type { DeadLetterDetail, DeadLetterView, Redrive } from "@switchyard/api";
import { messageOf } from "@switchyard/values";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import { clientCommand, fetchList, type ListOptions, listCommand, printList } from "../client/client-command.ts";
import { EXIT, Failure } from "../failure.ts";
import { complain, print, printJson, remark } from "../output/print.ts";
import { ago, printFields } from "../output/table.ts";
import { inertLines } from "../output/text.ts";

const THINGS = "dead-letters";

const ACTIONS = {
  redrive: {
    summary: "Try dead letters again",
    act: (client: ApiClient, id: string) => client.json<Redrive>("POST", route(THINGS, id, "redrive")),
    done: "sent again",
  },
  drop: {
    summary: "Throw dead letters away",
    act: (client: ApiClient, id: string) => client.open("DELETE", route(THINGS, id)).then((): Redrive => ({ id })),
    done: "dropped",
  },
};

export function addDeadLetters(program: Command): void {
  const group = program.command(THINGS).description("List, inspect, redrive and drop messages that kept failing");

  listCommand(group, "List dead letters, newest first").action((options: ListOptions) =>
    printList<DeadLetterView>(
      THINGS,
      options,
      {
        ID: ({ id }) => id,
        QUEUE: ({ queue }) => queue,
        FAILED: ({ failedAt }) => ago(failedAt),
        ERROR: ({ error }) => error.replace(/\s+/g, " "),
      },
      {},
      "dead letters",
    ),
  );

  clientCommand(group, "show <id>", "Show a dead letter's error and message")
    .alias("inspect")
    .action(async (id: string, options: ClientOptions) => {
      const letter = await ApiClient.from(options).json<DeadLetterDetail>("GET", route(THINGS, id));
      if (options.json) return printJson(letter);
      printFields({ Queue: letter.queue, Subject: letter.subject, Failed: letter.failedAt, Error: letter.error });
      print(`\n${inertLines(letter.body)}`);
    });

  for (const [name, { summary, act, done }] of Object.entries(ACTIONS)) {
    clientCommand(group, `${name} [ids...]`, summary)
      .option("--all", "every one, oldest first")
      .action(async (given: string[], options: ClientOptions & { all?: boolean }) => {
        if (given.length > 0 === Boolean(options.all)) throw new Failure("give either ids or --all", EXIT.usage);
        const client = ApiClient.from(options);
        const all = options.all && (await fetchList<DeadLetterView>(client, route(THINGS), Number.POSITIVE_INFINITY));
        const items: Redrive[] = [];
        for (const id of all ? all.items.map((letter) => letter.id).reverse() : given) {
          try {
            const result = await act(client, id);
            items.push(result);
            if (!options.json)
              print(`dead letter ${id} ${done}${result.eventId ? `, as event ${result.eventId}` : ""}`);
          } catch (error) {
            if (error instanceof Failure && error.exitCode === EXIT.unreachable) throw error;
            complain(`dead letter ${id}: ${messageOf(error)}`);
            process.exitCode = EXIT.failed;
          }
        }
        if (options.json) printJson({ items });
        else if (all && all.items.length === 0) remark("No dead letters.");
      });
  }
}
