import { hash } from "node:crypto";

/** The same parts always give the same id: 96 bits in lower-case hex, fit for a subject, a label or a DNS name. */
export function deriveId(...parts: string[]): string {
  return hash("sha256", JSON.stringify(parts)).slice(0, 24);
}

export const runIdFor = (eventId: string, pipeline: string): string => deriveId("run", eventId, pipeline);

export const isId = (text: string): boolean => /^[0-9a-f]{24}$/.test(text);

export const NAME_RULE = 'up to 128 letters, digits, "_", "-" and ".", not starting with "-" or "."';

/** Whether `text` may name a pipeline, secret, connector or template. */
export const isName = (text: string): boolean => /^\w[\w.-]{0,127}$/.test(text);
