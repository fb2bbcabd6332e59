import type { LogSink } from "../backend.ts";
import type { RotationWatch } from "./rotation-watch.ts";

const LINE_FEED = 10;
const SPACE = 32;
const TESTED_BYTES = 32;
const LONGEST_STAMP = 40;
/** An unfinished line is passed on in pieces past this, but for an end that could be the start of the mark. */
const LONGEST_HELD = 4096;
const STAMP = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}(?:Z|[+-]\d\d:\d\d)$/;
const GAP = "lines may be missing above: the log was rotated before they could be read";
const SECONDS_END = 19;
const MILLISECONDS_END = 23;
const NANOSECONDS_END = 29;

const millisecondsOf = (stamp: string): number =>
  Date.parse(stamp.slice(0, MILLISECONDS_END) + stamp.slice(NANOSECONDS_END));

function compareStamps(one: string, other: string): number {
  const rest = (stamp: string): number => Number(stamp.slice(MILLISECONDS_END, NANOSECONDS_END));
  return millisecondsOf(one) - millisecondsOf(other) || rest(one) - rest(other);
}

/**
 * Reads one reply of a container log API, with timestamps, into a sink. A position is the last line's timestamp and how
 * many lines had it. The API can start only at a whole second, so lines up to the position are passed over here.
 */
export class LogParser {
  /** For the request; absent when reading from the start. */
  readonly sinceTime: string | undefined;
  /** The wrapper's mark has been read: the script has succeeded, and nothing after it is the step's. */
  hasSeenMark = false;
  private readonly mark: Buffer | undefined;
  private stamp: string;
  private count: number;
  private toSkip: number | undefined;
  private held: Buffer = Buffer.alloc(0);
  /** The line being read, once its timestamp is known. */
  private line: { stamp: string; isWanted: boolean } | undefined;
  private group: Buffer[] = [];

  constructor(
    private readonly sink: LogSink,
    private readonly rotation: RotationWatch,
    outputsMark?: string,
    private readonly hidden?: RegExp,
  ) {
    const [stamp = "", count] = sink.position.split(" ");
    this.stamp = stamp;
    this.count = Number(count ?? 0);
    this.toSkip = stamp ? this.count : undefined;
    this.sinceTime = stamp ? new Date(millisecondsOf(stamp)).toISOString().replace(/\.\d+/, "") : undefined;
    this.mark = outputsMark ? Buffer.from(`${outputsMark}\x1e\n`) : undefined;
    rotation.begin(stamp === "");
  }

  write(chunk: Buffer): void {
    this.rotation.count(chunk.length);
    const data = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    let start = 0;
    for (let end = data.indexOf(LINE_FEED) + 1; end > 0 && !this.hasSeenMark; end = data.indexOf(LINE_FEED, end) + 1) {
      this.takeLine(this.textOf(data.subarray(start, end)));
      start = end;
    }
    this.passGroup();
    this.held = data.subarray(this.hasSeenMark ? data.length : start);
    if (this.held.length > LONGEST_HELD) this.passHeld(this.mark?.length ?? 0);
  }

  /** The reply is over; a last line may lack its line feed. */
  end(isWhole: boolean, isLast: boolean): void {
    if (this.held.length > 0) this.passHeld(0);
    const hasLostPlace = (this.toSkip ?? 0) > 0;
    if (isWhole && isLast && this.rotation.isMissingAtEnd(hasLostPlace)) this.sink.say(GAP);
    this.rotation.end(isWhole);
  }

  private passHeld(keep: number): void {
    const text = this.textOf(this.held);
    this.held = text.subarray(text.length - keep);
    if (this.line?.isWanted) this.sink.piece(millisecondsOf(this.line.stamp), text.subarray(0, text.length - keep));
  }

  /** Takes the timestamp off the start of a line. */
  private textOf(bytes: Buffer): Buffer {
    if (this.line) return bytes;
    const space = bytes.indexOf(SPACE);
    const stamp = bytes.toString("latin1", 0, Math.min(space, LONGEST_STAMP));
    const isHidden = this.hidden?.test(bytes.toString("latin1", space + 1, space + 1 + TESTED_BYTES));
    // Text without one is the server's own complaint, and not the step's.
    this.line = { stamp, isWanted: STAMP.test(stamp) && !isHidden && this.isNew(stamp) };
    if (!this.line.isWanted) return bytes;
    const text = bytes.subarray(space + 1);
    if (this.rotation.isOpening(text)) return text.subarray(text.length);
    const isNewSecond = this.stamp !== "" && !stamp.startsWith(this.stamp.slice(0, SECONDS_END));
    if (isNewSecond) this.passGroup();
    if ((isNewSecond && this.rotation.isSkippedFile(millisecondsOf(stamp))) || this.rotation.isStartMissing()) {
      this.passGroup();
      this.sink.say(GAP);
    }
    return text;
  }

  private isNew(stamp: string): boolean {
    if (this.toSkip === undefined) return true;
    const order = compareStamps(stamp, this.stamp);
    if (order < 0 || (order === 0 && this.toSkip-- > 0)) return false;
    // Later lines, without the one at the position.
    if (this.toSkip > 0 && !this.rotation.isCaughtUp) this.sink.say(GAP);
    this.toSkip = undefined;
    return true;
  }

  private takeLine(text: Buffer): void {
    const { stamp = "", isWanted } = this.line ?? {};
    this.line = undefined;
    if (!isWanted) return;
    const markAt = text.length - (this.mark?.length ?? 0);
    if (this.mark && markAt >= 0 && text[markAt] === this.mark[0] && this.mark.equals(text.subarray(markAt))) {
      // The position stays before the mark, so that an executor that takes over sees it too.
      this.passGroup();
      this.sink.piece(millisecondsOf(stamp), text.subarray(0, markAt));
      this.hasSeenMark = true;
      return;
    }
    if (!stamp.startsWith(this.stamp.slice(0, MILLISECONDS_END))) this.passGroup();
    this.count = stamp === this.stamp ? this.count + 1 : 1;
    this.stamp = stamp;
    this.group.push(text);
  }

  /** Lines of one millisecond go together. */
  private passGroup(): void {
    if (this.group.length === 0) return;
    this.rotation.passed(millisecondsOf(this.stamp));
    this.sink.lines(millisecondsOf(this.stamp), Buffer.concat(this.group), `${this.stamp} ${this.count}`);
    this.group = [];
  }
}
