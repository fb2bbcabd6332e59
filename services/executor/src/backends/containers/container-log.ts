import { TransientError } from "@switchyard/bus";
import { messageOf } from "@switchyard/values";
import { pause } from "../../repeat.ts";
import { type StepControl, StepFailure } from "../backend.ts";
import { LogParser } from "./log-parser.ts";
import { RotationWatch } from "./rotation-watch.ts";

const RECONNECT_MS = 1000;
/** Once the container has ended, a reply that stays silent this long has stalled. */
const STALL_MS = 15_000;

interface ContainerLogOptions {
  /** Lines that each start with a timestamp in nanoseconds and a space. `sinceTime` is a whole second. */
  open(range: { follow: boolean; sinceTime?: string }, signal: AbortSignal): Promise<AsyncIterable<Buffer>>;
  /** The log is kept in small files, and a reader that is behind gets only the newest. */
  isRotatedOften: boolean;
  outputsMark?: string;
  /** Lines that start like this are left out. */
  hidden?: RegExp;
  /** The wrapper runs the step. */
  hasOpening: boolean;
  control: StepControl;
  onMark?(): void;
}

/** Copies a container's log as it comes, across lost connections. */
export class ContainerLog {
  hasSeenMark = false;
  private following: Promise<void> | undefined;
  private readonly containerEnded = new AbortController();
  private interrupt = (): void => {};
  private lastHeard = 0;
  private readonly rotation: RotationWatch;

  constructor(private readonly options: ContainerLogOptions) {
    this.rotation = new RotationWatch(options);
    options.control.leave.addEventListener("abort", () => {
      this.containerEnded.abort();
      this.interrupt();
    });
  }

  follow(): void {
    const { signal } = this.containerEnded;
    this.following ??= (async (): Promise<void> => {
      while (!signal.aborted && !this.hasSeenMark) {
        await this.read(true).catch(() => {});
        if (!this.hasSeenMark) await pause(RECONNECT_MS, signal);
      }
    })();
  }

  /**
   * Call it once the container has ended. A followed reply can end early without an error, so only one that begins now
   * proves the log whole. An outage is thrown, unless `isUrgent`.
   */
  async finish(isUrgent: boolean): Promise<void> {
    const { control } = this.options;
    this.containerEnded.abort();
    this.rotation.containerEnded();
    this.lastHeard = Date.now();
    const watchdog = setInterval(() => Date.now() - this.lastHeard > STALL_MS && this.interrupt(), RECONNECT_MS);
    try {
      await this.following;
      if (!this.hasSeenMark && !control.log.isFull) await this.read(false);
    } catch (error) {
      control.leave.throwIfAborted();
      if (!isUrgent && !(error instanceof StepFailure)) throw error;
      if (!this.rotation.isCaughtUp) control.log.say(`the end of the log could not be read: ${messageOf(error)}`);
    } finally {
      clearInterval(watchdog);
    }
  }

  private async read(follow: boolean): Promise<void> {
    const { open, outputsMark, hidden, control, onMark } = this.options;
    control.leave.throwIfAborted();
    const request = new AbortController();
    this.interrupt = () => request.abort();
    this.lastHeard = Date.now();
    const parser = new LogParser(control.log, this.rotation, outputsMark, hidden);
    const reply = await open({ follow, sinceTime: parser.sinceTime }, request.signal);
    let isWhole = false;
    let isFirst = true;
    try {
      for await (const chunk of reply) {
        control.leave.throwIfAborted();
        if (isFirst) control.log.restartLine();
        isFirst = false;
        parser.write(chunk);
        if (parser.hasSeenMark) break;
        await control.log.drain();
        this.lastHeard = Date.now();
      }
      isWhole = true;
    } catch (error) {
      throw new TransientError(`the step's log broke off: ${messageOf(error)}`, { cause: error });
    } finally {
      if (!control.leave.aborted) parser.end(isWhole, !follow);
      this.hasSeenMark = parser.hasSeenMark;
      if (parser.hasSeenMark) onMark?.();
    }
  }
}
