import { messageOf } from "@switchyard/values";
import { pause } from "../../repeat.ts";
import type { StepControl } from "../backend.ts";
import { ApiRefusal, type KubernetesApi, unreachable } from "./api.ts";
import { LogParser } from "./log-parser.ts";
import { STEP_CONTAINER } from "./names.ts";

const RECONNECT_MS = 1000;
/** Once the container has ended, a reply that stays silent this long has stalled. */
const STALL_MS = 15_000;

interface PodLogOptions {
  api: KubernetesApi;
  podPath: string;
  outputsMark: string;
  control: StepControl;
  onMark(): void;
}

/** Copies a container's log as it comes, across lost connections. */
export class PodLog {
  hasSeenMark = false;
  private following: Promise<void> | undefined;
  private readonly containerEnded = new AbortController();
  private interrupt = (): void => {};
  private lastHeard = 0;
  /** The last reply ran to its end, so a rotation since has cost nothing. */
  private wasCaughtUp = false;

  constructor(private readonly options: PodLogOptions) {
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
    this.lastHeard = Date.now();
    const watchdog = setInterval(() => Date.now() - this.lastHeard > STALL_MS && this.interrupt(), RECONNECT_MS);
    try {
      await this.following;
      if (!this.hasSeenMark && !control.log.isFull) await this.read(false);
    } catch (error) {
      control.leave.throwIfAborted();
      if (!isUrgent && !(error instanceof ApiRefusal)) throw error;
      if (!this.wasCaughtUp) control.log.say(`the end of the log could not be read: ${messageOf(error)}`);
    } finally {
      clearInterval(watchdog);
    }
  }

  private async read(follow: boolean): Promise<void> {
    const { api, podPath, outputsMark, control, onMark } = this.options;
    control.leave.throwIfAborted();
    const request = new AbortController();
    this.interrupt = () => request.abort();
    this.lastHeard = Date.now();
    const parser = new LogParser(control.log, outputsMark);
    const { sinceTime } = parser;
    const query = {
      container: STEP_CONTAINER,
      timestamps: "true",
      follow: String(follow),
      ...(sinceTime && { sinceTime }),
    };
    const reply = await api.stream(`${podPath}/log`, query, request.signal);
    const mayHaveMissed = !this.wasCaughtUp;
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
      this.wasCaughtUp = true;
    } catch (error) {
      this.wasCaughtUp = false;
      throw unreachable(error);
    } finally {
      if (!control.leave.aborted) parser.end();
      this.hasSeenMark = parser.hasSeenMark;
      if (parser.hasSeenMark) onMark();
    }
    if (parser.hasGap && mayHaveMissed) {
      control.log.say("lines may be missing above: the node rotated this log while no executor could read it");
    }
  }
}
