const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Colour = keyof typeof COLOURS;

const STATUS_COLOURS: Record<string, Colour> = {
  succeeded: "green",
  started: "green",
  ok: "green",
  failed: "red",
  error: "red",
  running: "cyan",
  waiting: "yellow",
  warning: "yellow",
  limited: "yellow",
  cancelled: "yellow",
  skipped: "dim",
  pending: "dim",
};

// Control codes, and the marks that break a line or reverse its direction.
const UNSAFE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const UNSAFE_OR_COLOUR = new RegExp(`\u001b\\[[\\d;]*m|${UNSAFE.source}`, "gu");

const spelt = (character: string): string =>
  character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text from an event or a file on one line, with nothing in it that a terminal would obey. */
export const inert = (text: string): string => text.replace(UNSAFE, spelt);

export const inertLines = (text: string): string => text.split("\n").map(inert).join("\n");

/** A step's log for a terminal: it may colour its own text, and no more. */
export const inertLog = (text: string): string =>
  text
    .replace(/\r\n?/g, "\n")
    .replace(UNSAFE_OR_COLOUR, (found) =>
      found.length > 1 || found === "\n" || found === "\t" ? found : spelt(found),
    );

export function paint(colour: Colour | undefined, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb";
  return colour && isWanted && !NO_COLOR ? `\u001b[${COLOURS[colour]}m${text}\u001b[0m` : text;
}

export const colourOf = (status: string): Colour | undefined =>
  Object.hasOwn(STATUS_COLOURS, status) ? STATUS_COLOURS[status] : undefined;

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
