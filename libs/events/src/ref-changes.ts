import type { Draft } from "./drafts.ts";
import { present } from "./views.ts";

/** The `create` or `delete` that a push stands for, where the sender has no such event. */
export function refChangeOf(push: Draft, type: "create" | "delete"): Draft {
  const { ref, changedFiles: _files, baseCommitSha: _base, ...rest } = push.trigger;
  // A deleted ref cannot be cloned, so a `delete` names none.
  const trigger = present({ ...rest, ref: type === "create" ? ref : undefined });
  return { ...push, type, trigger, lookups: undefined, derived: true };
}
