import { setTimeout as sleep } from "node:timers/promises";
import type { DecisionPage, DecisionView } from "@switchyard/api";
import { printTable } from "../output/table.ts";
import { type ApiClient, route } from "./api-client.ts";

const PATIENCE_MS = 20_000;
const POLL_MS = 50;

export interface AcceptedEvent {
  id: string;
  type: string;
  duplicate: boolean;
}

export async function postEvent(client: ApiClient, body: string, key?: string): Promise<AcceptedEvent[]> {
  const call = { body, headers: key === undefined ? undefined : { "idempotency-key": key } };
  return (await client.json<{ events: AcceptedEvent[] }>("POST", "/hooks/events", call)).events;
}

/** Every pipeline's decision, or one's. `undefined` while the event waits to be decided. */
export async function decisionsOf(
  client: ApiClient,
  id: string,
  pipeline?: string,
  enough = Number.POSITIVE_INFINITY,
): Promise<DecisionView[] | undefined> {
  const items: DecisionView[] = [];
  let cursor: string | undefined;
  do {
    const path = route("events", id, "decisions");
    const page = await client.json<DecisionPage>("GET", path, {
      query: { pipeline, cursor },
    });
    if (!page.decided) return undefined;
    items.push(...page.items);
    cursor = page.next ?? undefined;
  } while (cursor && items.length < enough);
  return items;
}

export async function awaitDecisions(client: ApiClient, id: string, pipeline?: string): Promise<DecisionView[]> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(POLL_MS)) {
    const decisions = await decisionsOf(client, id, pipeline);
    if (decisions) return decisions;
  }
  throw new Error(`event ${id} is stored, but not yet decided; are a matcher and a dispatcher running?`);
}

export const printDecisions = (decisions: DecisionView[]): void =>
  printTable(decisions, {
    PIPELINE: ({ pipeline }) => pipeline,
    OUTCOME: ({ outcome }) => outcome,
    RUN: ({ runId }) => runId,
    REASON: ({ reason }) => reason,
  });
