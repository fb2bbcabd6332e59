import { type Envelope, EventError, postedEvents } from "@switchyard/events";
import { type CheckedDocument, conditionVerdict } from "@switchyard/pipeline";
import { distanceOf, type EntryVerdict, explainMatch } from "@switchyard/triggers";
import { EXIT, Failure } from "../failure.ts";
import { checkFiles, type Rules, rulesOf } from "../files/check-drafts.ts";
import { eventBody } from "../files/event-body.ts";
import { hasError, print, printJson, printProblems } from "../output/print.ts";
import { inert, paint } from "../output/text.ts";
import { printVerdicts } from "../output/verdicts.ts";

export interface ExplainOptions {
  event: string;
  field?: string[];
  dialect?: string;
  config?: string;
  json?: boolean;
}

interface Verdict {
  pipeline: string;
  file: string;
  outcome: "started" | "skipped" | "error";
  reason: string;
  entries: EntryVerdict[];
}

export async function explain(paths: string[], options: ExplainOptions): Promise<void> {
  const rules = await rulesOf(options.config);
  const envelopes = eventsOf(options.event, await eventBody(options.event, options.field), rules);
  const { checked, problems } = await checkFiles(paths, rules, options.dialect);
  const events = envelopes.map((envelope) => ({
    type: envelope.type,
    trigger: envelope.trigger,
    decisions: checked
      .filter(({ draft }) => draft.kind === "pipeline")
      .map(({ draft: { name, file }, document }) => ({ pipeline: name, file, ...decide(name, document, envelope) }))
      .sort((one, other) => remoteness(one) - remoteness(other)),
  }));
  if (hasError(problems)) process.exitCode = EXIT.failed;
  if (options.json) return printJson({ events, problems });
  printProblems(problems);
  for (const { type, decisions } of events) {
    const started = decisions.filter(({ outcome }) => outcome === "started").length;
    print(paint("bold", `${inert(type)} would start ${started} of ${decisions.length} pipelines`));
    printVerdicts(decisions);
  }
}

function eventsOf(name: string, text: string, { catalogue, limits }: Rules): Envelope[] {
  try {
    return postedEvents({ text, catalogue, maxDepth: limits?.jsonDepth });
  } catch (error) {
    throw error instanceof EventError ? new Failure(`${name}: ${error.message}`) : error;
  }
}

function decide(
  name: string,
  document: CheckedDocument | undefined,
  event: Envelope,
): Omit<Verdict, "pipeline" | "file"> {
  if (document?.kind !== "pipeline") return { outcome: "error", reason: "the pipeline is not valid", entries: [] };
  const { matched, reason, entries } = explainMatch(name, document.triggers, event);
  const condition = matched ? conditionVerdict(document.plan, event, name) : undefined;
  if (condition?.holds === false) return { outcome: "skipped", reason: condition.reason, entries };
  return { outcome: matched ? "started" : "skipped", reason, entries };
}

const remoteness = ({ outcome, entries }: Verdict): number => (outcome === "started" ? -1 : distanceOf(entries));
