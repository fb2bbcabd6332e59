import type { Bus, Decision } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import type { DecisionView } from "./decisions.ts";

/** What became of a match. `undefined` while the dispatcher has yet to answer. */
export async function outcomeOf(
  { runs }: Bus,
  { receivedAt }: Envelope,
  { runId, reason, origin }: Decision["matches"][number],
): Promise<Pick<DecisionView, "outcome" | "reason" | "runId"> | undefined> {
  const outcome = origin?.fault ? "error" : "started";
  if (await runs.get(runId)) return { outcome, reason, runId };
  const refusal = await runs.refusal(runId);
  if (refusal) return { outcome: refusal.outcome, reason: refusal.reason };
  // Events can be kept longer than runs.
  const hasExpired = Date.now() - Date.parse(receivedAt) > runs.retentionMs;
  return hasExpired ? { outcome, reason: `${reason}; its run is no longer kept` } : undefined;
}
