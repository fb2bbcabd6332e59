import { z } from "zod";
import { entryIn } from "../shapes.ts";

const ACTIONS: Record<string, string> = { open: "opened", reopen: "reopened", close: "closed", merge: "closed" };

const members = z.array(z.object({ id: z.unknown() })).nullish();
const listChange = z
  .object({ previous: members, current: members })
  .transform(({ previous, current }) => {
    const before = new Set(previous?.map(({ id }) => String(id)));
    return { grew: current?.some(({ id }) => !before.has(String(id))) === true };
  })
  .optional();

export const changesSchema = z
  .object({
    draft: z.object({ current: z.boolean().nullish() }).optional(),
    labels: listChange,
    assignees: listChange,
    reviewers: listChange,
  })
  .nullish();

/** GitHub's name for what happened. GitLab calls nearly everything "update", and lists the changes. */
export function actionOf(action: string | undefined, changes: z.infer<typeof changesSchema>): string {
  // The test button's sample has no action.
  if (action !== "update") return entryIn(ACTIONS, action) ?? action ?? "edited";
  if (changes?.draft) return changes.draft.current ? "converted_to_draft" : "ready_for_review";
  if (changes?.labels) return changes.labels.grew ? "labeled" : "unlabeled";
  if (changes?.reviewers) return changes.reviewers.grew ? "review_requested" : "review_request_removed";
  if (changes?.assignees) return changes.assignees.grew ? "assigned" : "unassigned";
  return "edited";
}
