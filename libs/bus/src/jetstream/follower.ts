import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { DeliverPolicy, type JsMsg } from "@nats-io/jetstream";
import { BusUnavailableError, TransientError } from "./errors.ts";
import type { Range } from "./scan.ts";
import type { TypedStream } from "./typed-stream.ts";

const CATCH_UP_TIMEOUT_MS = 20_000;
/** A reader that is behind and has read nothing for this long is replaced. Each that follows gets twice the time. */
const STALL_MS = 1500;
const RESTART_DELAY_MS = 250;

export interface FollowOptions {
  headersOnly?: boolean;
  /** Called in stream order: first with each key's last message, then with every new one. An outage repeats it. */
  apply(message: JsMsg): void | Promise<void>;
  /** Called when `apply` fails in any other way. The message is then passed over, as it would block all later ones. */
  forget?(key: string): void;
}

/** Keeps an in-memory view in step with a stream, across lost connections. */
export class Follower {
  private applied = 0;
  private oldest = 0;
  private readonly progress = new EventEmitter().setMaxListeners(0);
  private readonly stopping = new AbortController();
  private readonly finished: Promise<void>;
  private interrupt = (): void => {};
  private stallTimer: NodeJS.Timeout | undefined;
  private stallMs = STALL_MS;
  private lastLookup: Promise<unknown> = Promise.resolve();
  private nextLookup: Promise<Range> | undefined;

  constructor(
    private readonly stream: TypedStream<unknown>,
    private readonly options: FollowOptions,
  ) {
    this.finished = this.keepFollowing();
    void this.restartOnReconnect();
  }

  /** The revision of the last message applied. */
  get revision(): number {
    return this.applied;
  }

  /** As of the last `catchUp`, what was applied from before this revision has expired. NATS tells nobody of that. */
  get oldestRevision(): number {
    return this.oldest;
  }

  /** Resolves once the view holds every write that was acknowledged before this call. */
  async catchUp(): Promise<void> {
    const { first, last } = await this.span();
    if (this.applied < last) await this.reach(last);
    this.oldest = Math.max(this.oldest, first);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.interrupt();
    await this.finished;
  }

  private async reach(wanted: number): Promise<void> {
    const signal = AbortSignal.timeout(CATCH_UP_TIMEOUT_MS);
    while (this.applied < wanted) {
      this.stallTimer ??= setTimeout(() => this.replaceStalled(), this.stallMs).unref();
      await once(this.progress, "applied", { signal }).catch(() => {
        throw new BusUnavailableError(`the bus is unavailable: still reading ${this.stream.address.name}`);
      });
    }
  }

  // A consumer lives on one node of a cluster, and goes with it while this connection, to another node, stays up.
  private replaceStalled(): void {
    this.interrupt();
    this.stallMs = Math.min(2 * this.stallMs, CATCH_UP_TIMEOUT_MS);
    const isAwaited = this.progress.listenerCount("applied") > 0;
    this.stallTimer = isAwaited ? setTimeout(() => this.replaceStalled(), this.stallMs).unref() : undefined;
  }

  // Callers share a lookup only while it has not been sent: one in flight may predate their write.
  private span(): Promise<Range> {
    if (!this.nextLookup) {
      this.nextLookup = this.lastLookup.then(async () => {
        this.nextLookup = undefined;
        const applied = this.applied;
        return (await this.stream.span()) ?? { first: applied + 1, last: 0 };
      });
      this.lastLookup = this.nextLookup.catch(() => {});
    }
    return this.nextLookup;
  }

  // A restarted server has forgotten the consumer, which the client notices only after missed heartbeats.
  private async restartOnReconnect(): Promise<void> {
    for await (const { type } of this.stream.link.nats.status()) {
      if (this.stopping.signal.aborted) return;
      if (type === "reconnect") this.interrupt();
    }
  }

  private async keepFollowing(): Promise<void> {
    const { link, address } = this.stream;
    const { signal } = this.stopping;
    while (!signal.aborted && !link.nats.isClosed()) {
      await this.follow().catch((error) => link.log.warn({ err: error, stream: address.name }, "reading stopped"));
      await sleep(RESTART_DELAY_MS, undefined, { signal }).catch(() => {});
    }
  }

  private async follow(): Promise<void> {
    const { link, address } = this.stream;
    const start =
      this.applied === 0 ? { deliver_policy: DeliverPolicy.LastPerSubject } : { opt_start_seq: this.applied + 1 };
    const consumer = await link.js.consumers.get(address.name, {
      filter_subjects: `${address.prefix}.>`,
      headers_only: this.options.headersOnly,
      ...start,
    });
    const messages = await consumer.consume({ max_messages: 500, expires: 10_000 });
    this.interrupt = () => messages.stop();
    if (this.stopping.signal.aborted) messages.stop();
    try {
      for await (const message of messages) {
        await this.apply(message);
        this.applied = message.seq;
        clearTimeout(this.stallTimer);
        this.stallTimer = undefined;
        this.stallMs = STALL_MS;
        this.progress.emit("applied");
      }
    } finally {
      messages.stop();
    }
  }

  private async apply(message: JsMsg): Promise<void> {
    try {
      await this.options.apply(message);
    } catch (err) {
      if (err instanceof TransientError) throw err;
      const { subject, seq: revision } = message;
      this.stream.link.log.error({ err, subject, revision }, "a stored record cannot be read, and is passed over");
      this.options.forget?.(this.stream.keyOf(subject));
    }
  }
}
