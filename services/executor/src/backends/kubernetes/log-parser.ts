import type { LogSink } from "../backend.ts";

const LINE_FEED = 10;
const SPACE = 32;
const LONGEST_STAMP = 40;
/** An unfinished line is passed on in pieces past this, but for an end that could be the start of the mark. */
const LONGEST_HELD = 4096;
const STAMP = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}(?:Z|[+-]\d\d:\d\d)$/;
const MILLISECONDS_END = 23;
const NANOSECONDS_END = 29;

const millisecondsOf = (stamp: string): number =>
  Date.parse(stamp.slice(0, MILLISECONDS_END) + stamp.slice(NANOSECONDS_END));

function compareStamps(one: string, other: string): number {
  const rest = (stamp: string): number => Number(stamp.slice(MILLISECONDS_END, NANOSECONDS_END));
  return millisecondsOf(one) - millisecondsOf(other) || rest(one) - rest(other);
}

/**
 * Reads one reply of the pod log API, with timestamps, into a sink. A position is the last line's timestamp and how
 * many lines had it. The API can start only at a whole second, so lines up to the position are passed over here.
 */
export class LogParser {
  /** For the request; absent when reading from the start. */
  readonly sinceTime: string | undefined;
  /** The wrapper's mark has been read: the script has succeeded, and nothing after it is the step's. */
  hasSeenMark = false;
  /** Lines came after the position, but not the line at it: the node has rotated its log since. */
  hasGap = false;
  private readonly mark: Buffer;
  private stamp: string;
  private count: number;
  private toSkip: number | undefined;
  private held: Buffer = Buffer.alloc(0);
  /** The line being read, once its timestamp is known. */
  private line: { stamp: string; isWanted: boolean } | undefined;
  private group: Buffer[] = [];

  constructor(
    private readonly sink: LogSink,
    outputsMark: string,
  ) {
    const [stamp = "", count] = sink.position.split(" ");
    this.stamp = stamp;
    this.count = Number(count ?? 0);
    this.toSkip = stamp ? this.count : undefined;
    this.sinceTime = stamp ? new Date(millisecondsOf(stamp)).toISOString().replace(/\.\d+/, "") : undefined;
    this.mark = Buffer.from(`${outputsMark}\x1e\n`);
  }

  write(chunk: Buffer): void {
    const data = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    let start = 0;
    for (let end = data.indexOf(LINE_FEED) + 1; end > 0 && !this.hasSeenMark; end = data.indexOf(LINE_FEED, end) + 1) {
      this.takeLine(this.textOf(data.subarray(start, end)));
      start = end;
    }
    this.passGroup();
    this.held = data.subarray(this.hasSeenMark ? data.length : start);
    if (this.held.length > LONGEST_HELD) this.passHeld(this.mark.length);
  }

  /** The reply is over; a last line may lack its line feed. */
  end(): void {
    if (this.held.length > 0) this.passHeld(0);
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
    // Text without one is the kubelet's own complaint, and not the step's.
    this.line = { stamp, isWanted: STAMP.test(stamp) && this.isNew(stamp) };
    return this.line.isWanted ? bytes.subarray(space + 1) : bytes;
  }

  private isNew(stamp: string): boolean {
    if (this.toSkip === undefined) return true;
    const order = compareStamps(stamp, this.stamp);
    if (order < 0 || (order === 0 && this.toSkip-- > 0)) return false;
    this.hasGap = this.toSkip > 0;
    this.toSkip = undefined;
    return true;
  }

  private takeLine(text: Buffer): void {
    const { stamp = "", isWanted } = this.line ?? {};
    this.line = undefined;
    if (!isWanted) return;
    const markAt = text.length - this.mark.length;
    if (markAt >= 0 && text[markAt] === this.mark[0] && this.mark.equals(text.subarray(markAt))) {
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
    this.sink.lines(millisecondsOf(this.stamp), Buffer.concat(this.group), `${this.stamp} ${this.count}`);
    this.group = [];
  }
}
