import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import type { Backtest, BacktestLine } from "@switchyard/api";
import { EXIT, Failure } from "../failure.ts";
import { type FileDraft, placed, readDrafts, readingOf } from "../files/drafts.ts";
import { type FileProblem, print, printJson, printProblems, remark } from "../output/print.ts";
import { progressBar } from "../output/progress.ts";
import { ago, printTable } from "../output/table.ts";
import { paint, plural } from "../output/text.ts";
import { ApiClient, type ClientOptions, Refusal, route } from "./api-client.ts";

const DIFFERENCES_SHOWN = 20;
const ROWS = {
  matched: 'matched "on"',
  skipped: 'held back by "if"',
  debounced: "debounced",
  limited: "limited",
  errors: "errors",
  wouldStart: "runs",
} as const;

export interface BacktestOptions extends ClientOptions {
  since: string;
  until?: string;
  name?: string;
  dialect?: string;
}

export async function backtest(file: string, options: BacktestOptions): Promise<void> {
  const { drafts, problems } = await readDrafts([file], options.dialect);
  if (problems.length > 0) return fail(problems, options);
  const pipelines = drafts.filter(({ kind }) => kind === "pipeline");
  const draft = pipelines.length === 1 ? pipelines[0] : pipelines.find(({ name }) => name === options.name);
  if (!draft) {
    const choice =
      pipelines.length > 0 ? `; choose one with --name: ${pipelines.map(({ name }) => name).join(", ")}` : "";
    throw new Failure(`${file} has ${plural(pipelines.length, "pipeline")}${choice}`, EXIT.usage);
  }
  try {
    (options.json ? printJson : printResult)(await ask(draft, options));
  } catch (error) {
    if (!(error instanceof Refusal && error.problems[0]?.line)) throw error;
    fail(placed(draft, error.problems), options);
  }
}

function fail(problems: FileProblem[], { json }: ClientOptions): void {
  process.exitCode = EXIT.failed;
  if (json) printJson({ problems });
  else printProblems(problems);
}

async function ask(draft: FileDraft, options: BacktestOptions): Promise<Backtest> {
  const { since, until, name = draft.name } = options;
  const reply = await ApiClient.from(options).open("POST", route("pipelines", name, "backtest"), {
    query: { since, until, ...readingOf(draft) },
    body: draft.yaml,
    headers: { "content-type": "application/yaml", accept: "application/x-ndjson" },
    streams: true,
  });
  const bar = progressBar("events");
  try {
    for await (const line of createInterface({ input: Readable.from(reply.body ?? []) })) {
      const { progress, result, problem }: BacktestLine = JSON.parse(line);
      if (progress) bar.show(progress.done, progress.total);
      if (problem) throw new Failure(problem.detail);
      if (result) return result;
    }
  } finally {
    bar.clear();
  }
  throw new Failure("the server stopped before the backtest ended", EXIT.unreachable);
}

function printResult(result: Backtest): void {
  const { pipeline, wouldStart, events, ticks, since, stored, added, removed, differences, notes } = result;
  const from = [plural(events, "event"), ...(ticks > 0 ? [plural(ticks, "tick")] : [])].join(" and ");
  print(paint("bold", `${pipeline} would have started ${plural(wouldStart, "run")}, from ${from} since ${since}`));
  print();
  const rows = (Object.keys(ROWS) as (keyof typeof ROWS)[]).filter(
    (key) => key === "matched" || key === "wouldStart" || result[key] > 0 || (stored?.[key] ?? 0) > 0,
  );
  printTable(rows, {
    EVENTS: (key) => ROWS[key],
    DRAFT: (key) => result[key],
    ...(stored && { [`REVISION ${stored.revision}`]: (key: keyof typeof ROWS) => stored[key] }),
  });
  if (stored) {
    print();
    print(
      added + removed === 0
        ? "The same events start both."
        : `${added} start only the draft, ${removed} only the stored revision:`,
    );
  }
  if (stored && differences.length > 0) {
    printTable(differences.slice(0, DIFFERENCES_SHOWN), {
      EVENT: ({ eventId }) => eventId ?? "(tick)",
      TYPE: ({ type }) => type,
      RECEIVED: ({ receivedAt }) => ago(receivedAt),
      STORED: (each) => each.stored.outcome,
      DRAFT: ({ draft }) => draft.outcome,
      "WHY NOT": (each) => (each.draft.outcome === "started" ? each.stored : each.draft).reason,
    });
    if (added + removed > DIFFERENCES_SHOWN) remark(`These are the newest ${DIFFERENCES_SHOWN}; --json has up to 100.`);
  }
  if (!stored) remark(`No pipeline "${pipeline}" is stored to compare with; --name chooses another.`);
  for (const note of notes) remark(`Note: ${note}.`);
}
