import type { FastifyBaseLogger } from "fastify";
import { pino } from "pino";

export const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;
export const LOG_FORMATS = ["json", "text"] as const;

/** A log on standard error: one JSON object a line, or `text` for a person at a terminal. */
export function createLog(level: (typeof LOG_LEVELS)[number], format: (typeof LOG_FORMATS)[number]): FastifyBaseLogger {
  const write = (line: string): void => void process.stderr.write(format === "json" ? line : asText(line));
  const formatters = { level: (label: string): object => ({ level: label }) };
  return pino({ level, base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters }, { write });
}

function asText(line: string): string {
  const { time, level, service, msg, err, ...details } = JSON.parse(line);
  const pairs = Object.entries({ ...details, ...(err && { error: err.message ?? err }) });
  const words = [String(time).slice(11, 19), level, service && `${service}:`, msg].filter(Boolean);
  const text = [...words, ...pairs.map(([key, value]) => `${key}=${JSON.stringify(value)}`)].join(" ");
  return `${text.replace(/\p{Cc}/gu, " ")}\n`;
}
