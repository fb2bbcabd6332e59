import type { Run, RunStatus } from "@switchyard/bus";
import { runUrl } from "@switchyard/service";
import { deriveId, type JsonObject } from "@switchyard/values";

const LONGEST_VALUE = 300;
const SHOWN_FIELDS = ["repo", "branch", "tag", "pullReq", "commitSha", "service", "environment", "resource", "actor"];

export const PHRASES: Record<RunStatus, string> = {
  queued: "is queued",
  waiting: "waits for approval",
  running: "is running",
  succeeded: "succeeded",
  failed: "failed",
  cancelled: "was cancelled",
};

/** What a channel says about a run. */
export interface Message {
  /** The same on every try. */
  id: string;
  /** One line, with no event text. */
  title: string;
  /** Lines of plain text, which each channel escapes in its own way. */
  details: string;
  url: string | undefined;
  run: Pick<Run, "id" | "pipeline" | "number" | "status" | "reason" | "eventId" | "eventType">;
  trigger: JsonObject;
  isTest?: boolean;
}

/** At most `length` UTF-16 units, never ending in half a character. */
export const cut = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, "")}…`;

export const oneLine = (text: string): string => cut(text, LONGEST_VALUE).replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");

export function messageAbout(whole: Message["run"], trigger: JsonObject, publicUrl: string | undefined): Message {
  const { id, pipeline, number, status, reason, eventId, eventType } = whole;
  const facts = [
    ["reason", reason],
    ["event", eventType],
    ...SHOWN_FIELDS.map((name) => [name, trigger[name]]),
    ["run", id],
  ];
  return {
    id: deriveId(id, status),
    title: `${pipeline} #${number} ${PHRASES[status]}`,
    details: facts.flatMap(([name, value]) => (value == null ? [] : `${name}: ${oneLine(String(value))}`)).join("\n"),
    url: runUrl(publicUrl, id),
    run: { id, pipeline, number, status, reason, eventId, eventType },
    trigger,
  };
}

export const plainText = ({ title, details, url }: Message): string =>
  [title, details, url].filter(Boolean).join("\n\n");
