import type { RunView } from "@switchyard/api";
import { type Command, Option } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import { clientCommand, type ListOptions, listCommand, printList, report } from "../client/client-command.ts";
import { followRun } from "../client/follow-run.ts";
import { RUN_ARGUMENT, resolveRun } from "../client/resolve-run.ts";
import { inputOption } from "../options.ts";
import { print, printJson } from "../output/print.ts";
import { ago, printFields, printTable, took } from "../output/table.ts";

const DECISIONS = {
  approve: "Let a waiting run go on",
  reject: "Fail a waiting run",
};

interface DecisionOptions extends ClientOptions {
  step?: string;
  by?: string;
  comment?: string;
}

export function addRuns(program: Command): void {
  const group = program.command("runs").description("List, show, start, cancel, approve and retry runs");

  listCommand(group, "List runs, newest first")
    .option("--pipeline <name>", "only this pipeline's")
    .option("--event <id>", "only those that this event started")
    .option("--status <status>", "queued, waiting, running, succeeded, failed or cancelled")
    .action((options: ListOptions & { pipeline?: string; event?: string; status?: string }) => {
      const { pipeline, event, status } = options;
      return printList<RunView>(
        "runs",
        options,
        {
          ID: ({ id }) => id,
          PIPELINE: (run) => `${run.pipeline} #${run.number}`,
          STATUS: (run) => run.status,
          EVENT: ({ eventType }) => eventType,
          CREATED: ({ createdAt }) => ago(createdAt),
          TOOK: took,
          REASON: ({ reason }) => reason,
        },
        { pipeline, event, status },
      );
    });

  clientCommand(group, "show", "Show a run and its steps")
    .alias("get")
    .argument(...RUN_ARGUMENT)
    .action(async (given: string, options: ClientOptions) => {
      const client = ApiClient.from(options);
      const run = await client.json<RunView>("GET", route("runs", await resolveRun(client, given)));
      (options.json ? printJson : printRun)(run);
    });

  clientCommand(group, "start <pipeline>", "Start a pipeline by hand")
    .addOption(inputOption())
    .option("-f, --follow", "show its log, and exit with 1 unless it succeeds")
    .action(async (pipeline: string, options: ClientOptions & { input?: object; follow?: boolean }) => {
      const client = ApiClient.from(options);
      const started = await client.json<{ id: string }>("POST", route("pipelines", pipeline, "runs"), {
        body: { inputs: options.input ?? {} },
      });
      if (!options.follow) return report(options, started, started.id);
      const run = await followRun(client, started.id, options);
      if (options.json) printJson(run);
    });

  clientCommand(group, "cancel", "Stop a run")
    .argument(...RUN_ARGUMENT)
    .action((given: string, options: ClientOptions) => act(given, "cancel", {}, options));

  for (const [verdict, summary] of Object.entries(DECISIONS)) {
    decisionCommand(group, verdict, summary).action((given: string, options: DecisionOptions) =>
      act(given, verdict, decisionOf(options), options),
    );
  }

  decisionCommand(group, "retry", "Run an ended run again, or a failed step that waits for a person")
    .addOption(
      new Option("--from <where>", "for an ended run; failed keeps the stages that succeeded").choices([
        "start",
        "failed",
      ]),
    )
    .option("-f, --follow", "show its log, and exit with 1 unless it succeeds")
    .action(retry);
}

const decisionCommand = (group: Command, name: string, summary: string): Command =>
  clientCommand(group, name, summary)
    .argument(...RUN_ARGUMENT)
    .option("--step <name>", "which step, when several wait")
    .option("--by <name>", "who decides, when the token is the shared SWITCHYARD_TOKEN")
    .option("-m, --comment <text>", "kept with the decision");

const decisionOf = ({ step, by, comment }: DecisionOptions): object => ({ step, by, comment });

async function retry(given: string, options: DecisionOptions & { from?: string; follow?: boolean }): Promise<void> {
  const client = ApiClient.from(options);
  const id = await resolveRun(client, given);
  const run = await client.json<RunView>("POST", route("runs", id, "retry"), {
    body: { ...decisionOf(options), from: options.from },
  });
  if (!options.follow) return report(options, run, run.id === id ? sent("retry", run) : run.id);
  const ended = await followRun(client, run.id, options);
  if (options.json) printJson(ended);
}

const sent = (action: string, run: RunView): string =>
  `${action} sent; ${run.pipeline} #${run.number} is now: ${run.status}`;

async function act(given: string, action: string, body: object, options: ClientOptions): Promise<void> {
  const client = ApiClient.from(options);
  const run = await client.json<RunView>("POST", route("runs", await resolveRun(client, given), action), { body });
  report(options, run, sent(action, run));
}

function printRun(run: RunView): void {
  printFields({
    Run: run.id,
    Pipeline: `${run.pipeline} #${run.number} (revision ${run.revision})`,
    Status: run.status,
    Reason: run.reason,
    Event: `${run.eventId} (${run.eventType})`,
    Cause: run.cause,
    Created: `${run.createdAt} (${ago(run.createdAt)})`,
    Took: took(run),
  });
  printSection(run.steps, {
    STAGE: ({ stage }) => stage,
    STEP: ({ name }) => name,
    STATUS: ({ status }) => status,
    EXIT: ({ exitCode }) => exitCode,
    TRIES: ({ attempts }) => attempts || undefined,
    TOOK: took,
    REASON: ({ reason, keptFrom }) => (keptFrom ? `kept from run ${keptFrom}` : reason),
  });
  printSection(run.waitingFor, {
    WAITING: ({ step }) => step,
    FOR: ({ kind }) => kind,
    MESSAGE: ({ message }) => message,
  });
  printSection(run.verdicts, {
    STEP: ({ step }) => step,
    DECISION: ({ verdict }) => verdict,
    BY: ({ by }) => by,
    AT: ({ at }) => at,
    COMMENT: ({ comment }) => comment,
  });
}

const printSection: typeof printTable = (rows, columns) => {
  if (rows.length === 0) return;
  print();
  printTable(rows, columns);
};
