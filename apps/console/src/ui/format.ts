export const count = (amount: number): string => amount.toLocaleString("en");

export const counted = (amount: number, noun: string): string => `${count(amount)} ${noun}${amount === 1 ? "" : "s"}`;

// Control codes but for tabs and line ends, and the marks that reverse the direction of text.
const HIDDEN = /(?![\t\n\r])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** An event's text with those spelt out, so that one branch or title cannot pass for another. */
export const plain = (text: string): string =>
  text.replace(HIDDEN, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);

export const shortened = (text: string, most: number): string =>
  plain(text.length > most ? `${text.slice(0, most)}…` : text);

/** The server's reasons are phrases; on a page they stand alone. */
export const sentence = (phrase: string): string =>
  phrase.charAt(0).toUpperCase() + plain(phrase.slice(1)) + (/[.?!]$/.test(phrase) ? "" : ".");

export function duration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.max(0, Math.round(milliseconds))}ms`;
  if (milliseconds < 9950) return `${(milliseconds / 1000).toFixed(1)}s`;
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 60) return `${seconds}s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes}m ${seconds % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;
const relative = new Intl.RelativeTimeFormat("en", { style: "short" });

export function fromNow(time: number, now: number): string {
  const unit = UNITS.find(([, size]) => Math.abs(time - now) >= size);
  return unit ? relative.format(Math.trunc((time - now) / unit[1]), unit[0]) : "just now";
}

const exact = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

export const exactTime = (at: string): string => exact.format(new Date(at));

/** Text as it is, and anything else as JSON. */
export const asText = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
