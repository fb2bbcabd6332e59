const OPENING = Buffer.from("\x1e\n");
/** The loader or the shell may complain before the wrapper prints its opening line. */
const LINES_BEFORE_OPENING = 10;
/** The runtime's words when nothing could run at all. */
const START_ERROR = "exec ";
/** A little under the kubelet's defaults. */
const ROTATED_BYTES = 8 * 1024 * 1024;
const ROTATION_PERIOD_MS = 9000;
const CAUGHT_UP_MS = 5000;

/**
 * Looks for signs that a log was rotated before it was read, across the replies for one container. No log API says so
 * itself: the kubelet goes from the file it is serving to the newest one, past any between.
 */
export class RotationWatch {
  private bytes = 0;
  private last = { printedAt: 0, readAt: 0 };
  private caughtUpAt = 0;
  private endedAt = Number.POSITIVE_INFINITY;
  /** When this reply was asked for, the last had only just run to its end, so one rotation since has cost nothing. */
  isCaughtUp = false;
  /** Counts while the opening line is awaited. */
  private linesWithoutOpening: number | undefined;

  constructor(private readonly source: { hasOpening: boolean; isRotatedOften: boolean }) {}

  begin(isFromStart: boolean): void {
    this.isCaughtUp = Date.now() - this.caughtUpAt < CAUGHT_UP_MS;
    if (isFromStart && this.source.hasOpening) this.linesWithoutOpening = 0;
  }

  count(bytes: number): void {
    this.bytes += bytes;
  }

  passed(printedAt: number): void {
    this.last = { printedAt, readAt: Date.now() };
  }

  end(isWhole: boolean): void {
    this.caughtUpAt = isWhole ? Date.now() : 0;
  }

  containerEnded(): void {
    this.endedAt = Date.now();
  }

  /** Call it with the start of each line. The opening line is not the step's. */
  isOpening(text: Buffer): boolean {
    if (this.linesWithoutOpening === undefined) return false;
    const isOpening = text.equals(OPENING);
    const hasNeverRun = text.toString("latin1", 0, START_ERROR.length) === START_ERROR;
    this.linesWithoutOpening = isOpening || hasNeverRun ? undefined : this.linesWithoutOpening + 1;
    return isOpening;
  }

  /** True once at most. */
  isStartMissing(): boolean {
    if ((this.linesWithoutOpening ?? 0) <= LINES_BEFORE_OPENING) return false;
    this.linesWithoutOpening = undefined;
    return true;
  }

  /** A skipped file shows as a pause of a whole rotation period, met by a reader that was at least that far behind. */
  isSkippedFile(nextPrintedAt: number): boolean {
    const isLong = nextPrintedAt - this.last.printedAt > ROTATION_PERIOD_MS;
    return this.wasBehind && isLong;
  }

  /** `hasLostPlace`: the last reply did not have the last line read, nor any later one. */
  isMissingAtEnd(hasLostPlace: boolean): boolean {
    return (
      (this.linesWithoutOpening ?? 0) > 0 || (hasLostPlace && (this.isSkippedFile(this.endedAt) || !this.isCaughtUp))
    );
  }

  private get wasBehind(): boolean {
    const { printedAt, readAt } = this.last;
    return this.source.isRotatedOften && this.bytes > ROTATED_BYTES && readAt - printedAt > ROTATION_PERIOD_MS;
  }
}
