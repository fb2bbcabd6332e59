import { isJsonObject, type Json, type JsonObject } from "@switchyard/values";
import { type ApiPort, apiPath } from "./api-port.ts";
import { pick } from "./resource-types.ts";

const MOST_FAILED_STEPS = 5;
const MOST_DECISIONS = 50;
const RECENT_RUNS = 5;
const LONGEST_TAIL = 12_000;
const RUN_FIELDS = ["id", "pipeline", "number", "status", "reason", "eventId", "eventType", "cause", "waitingFor"];
const STEP_FIELDS = ["name", "stage", "key", "status", "exitCode", "reason", "attempts", "ignored"];
// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colours start with ESC
const COLOURS = /\u001B\[[\d;]*[A-Za-z]/g;

export interface DiagnoseOptions {
  lines: number;
  pipeline?: string | undefined;
  cursor?: string | undefined;
}

const objectsIn = (list: Json | undefined): JsonObject[] => (Array.isArray(list) ? list.filter(isJsonObject) : []);

export async function logTail(api: ApiPort, runId: string, lines: number, step?: string): Promise<string> {
  const text = (await api.text(apiPath(["runs", runId, "logs"], { tail: lines, step }))).replace(COLOURS, "");
  return text.length > LONGEST_TAIL ? `…${text.slice(-LONGEST_TAIL)}` : text;
}

async function diagnoseRun(api: ApiPort, id: string, { lines }: DiagnoseOptions): Promise<object> {
  const run = await api.get(apiPath(["runs", id]));
  const steps = objectsIn(run.steps);
  const having = (...statuses: string[]): JsonObject[] =>
    steps.filter(({ status }) => statuses.includes(String(status)));
  const withLines = (chosen: JsonObject[]): Promise<object[]> =>
    Promise.all(
      chosen.slice(0, MOST_FAILED_STEPS).map(async (step) => ({
        ...pick(step, STEP_FIELDS),
        lastLines: await logTail(api, id, lines, String(step.key)),
      })),
    );
  // A failure that the pipeline ignored is seldom the one being looked for.
  const failed = having("failed").sort((one, other) => Number(one.ignored === true) - Number(other.ignored === true));
  const counts = [...new Set(steps.map(({ status }) => String(status)))].map((status) => [
    status,
    having(status).length,
  ]);
  return {
    ...pick(run, RUN_FIELDS),
    stepCounts: Object.fromEntries(counts),
    failedSteps: await withLines(failed),
    unfinishedSteps: failed.length > 0 ? [] : await withLines(having("running", "queued", "cancelled")),
  };
}

async function diagnoseEvent(api: ApiPort, id: string, { pipeline, cursor }: DiagnoseOptions): Promise<object> {
  const event = await api.get(apiPath(["events", id]));
  const { items, next, decided } = await api.page(
    apiPath(["events", id, "decisions"], { pipeline, cursor, limit: MOST_DECISIONS }),
  );
  const decisions = items.map((item) => pick(item, ["pipeline", "outcome", "reason", "runId", "notes"]));
  const silence = decided ? 'no pipeline listens to this type; give "pipeline" to ask about one' : "not decided yet";
  return { ...event, decisions, next, note: decisions.length === 0 && !next ? silence : undefined };
}

async function diagnosePipeline(api: ApiPort, name: string, options: DiagnoseOptions): Promise<object> {
  const pipeline = await api.get(apiPath(["pipelines", name]));
  const runs = async (status?: string): Promise<JsonObject[]> =>
    (await api.page(apiPath(["runs"], { pipeline: name, status, limit: RECENT_RUNS }))).items;
  const [lastFailed] = await runs("failed");
  return {
    ...pick(pipeline, ["name", "revision", "on", "pausedBy", "problems"]),
    recentRuns: (await runs()).map((run) => pick(run, ["id", "number", "status", "reason", "createdAt"])),
    lastFailure: lastFailed && (await diagnoseRun(api, String(lastFailed.id), options)),
  };
}

export const DIAGNOSES = { run: diagnoseRun, event: diagnoseEvent, pipeline: diagnosePipeline };
