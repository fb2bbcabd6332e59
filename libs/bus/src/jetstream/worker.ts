import { EventEmitter, once, setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { AckPolicy, type Consumer, type ConsumerInfo, type JsMsg } from "@nats-io/jetstream";
import { nanos } from "@nats-io/transport-node";
import { messageOf } from "@switchyard/values";
import { z } from "zod";
import type { DeadLetter } from "../messages/dead-letter.ts";
import { onBus, TransientError } from "./errors.ts";
import { TRACE_HEADER, traceHandling } from "./tracing.ts";
import { endOfTurn } from "./turns.ts";
import type { TypedStream } from "./typed-stream.ts";

/** How long after a worker dies its messages go to another. */
const ACK_WAIT_MS = 8000;
const HEARTBEAT_MS = 2000;
const PULL_MS = 2000;
const DELIVERIES_BEFORE_DEAD = 5;
const LONGEST_RETRY_DELAY_MS = 5000;

export interface Delivery {
  /** False the first time that any worker sees this message. */
  redelivered: boolean;
  /** Aborted when the worker stops. A long handler then throws, and the message goes to another replica. */
  stopping: AbortSignal;
}

export interface WorkOptions<T> {
  concurrency: number;
  /**
   * May take any time: the message is kept alive meanwhile, and acknowledged on return. It can be called again for
   * the same message, even at the same time on another replica, so its effects must be idempotent.
   */
  handle(value: T, delivery: Delivery): Promise<void>;
  /** Called when a message keeps failing, before it goes to the dead letters. */
  giveUp?(value: T, error: unknown): Promise<void>;
}

export interface Worker {
  /** Takes no more messages, and resolves once every handler has returned. */
  stop(): Promise<void>;
}

/** The messages of a stream as work: replicas share them, and each is handled at least once. */
export class WorkQueue<T> {
  private measured: Consumer | undefined;

  constructor(
    private readonly stream: TypedStream<T>,
    private readonly consumerName: string,
    private readonly deadLetters: TypedStream<DeadLetter>,
    private readonly keyFilter: string = ">",
  ) {}

  async send(key: string, value: T, messageId?: string): Promise<void> {
    await this.stream.write(key, value, { messageId });
  }

  /** The messages whose keys start with this token, as a queue of their own. Work on the parts or the whole, not both. */
  part(token: string): WorkQueue<T> {
    return new WorkQueue(this.stream, `${this.consumerName}-${token}`, this.deadLetters, `${token}.>`);
  }

  /** Messages not yet handled to the end. */
  async depth(): Promise<number> {
    const info = await this.info();
    return info.num_pending + info.num_ack_pending;
  }

  /** Resolves once every message that was sent before this call has been handled, or `until` is aborted. */
  async catchUp(until: AbortSignal): Promise<void> {
    const last = (await this.stream.span())?.last ?? 0;
    for (let pause = 5; last > 0 && !until.aborted; pause = Math.min(250, pause * 2)) {
      const info = await this.info();
      if (info.ack_floor.stream_seq >= last || info.num_pending + info.num_ack_pending === 0) return;
      await sleep(pause);
    }
  }

  /** Likewise, for the messages whose keys start with this token. The stream must drop what has been handled. */
  async catchUpWith(token: string, until: AbortSignal): Promise<void> {
    const oldest = async (): Promise<number> =>
      (await this.stream.next(`${token}.>`, 0))?.revision ?? Number.POSITIVE_INFINITY;
    if ((await oldest()) === Number.POSITIVE_INFINITY) return;
    const last = (await this.stream.span())?.last ?? 0;
    while (!until.aborted && (await oldest()) <= last) await sleep(100);
  }

  async work(options: WorkOptions<T>): Promise<Worker> {
    const { link, address } = this.stream;
    const consumer = await onBus(() => this.ensureConsumer());
    const stopping = new AbortController();
    const { signal } = stopping;
    setMaxListeners(0, signal); // Every handler may listen.
    const active = new Map<number, { message: JsMsg; done: Promise<void> }>();
    const slots = new EventEmitter();
    const heartbeat = setInterval(() => {
      if (!link.nats.isClosed()) for (const { message } of active.values()) message.working();
    }, HEARTBEAT_MS);

    const begin = (message: JsMsg): void => {
      if (active.has(message.seq)) return; // Redelivered during an outage, while its handler lived on.
      const done = this.settle(message, options, signal).finally(() => {
        active.delete(message.seq);
        slots.emit("freed");
      });
      active.set(message.seq, { message, done });
    };
    // Pulling only as many as there are free slots leaves the rest to other replicas.
    const pull = async (): Promise<void> => {
      const batch = await consumer.fetch({ max_messages: options.concurrency - active.size, expires: PULL_MS });
      const interrupt = (): void => batch.stop();
      signal.addEventListener("abort", interrupt);
      try {
        for await (const message of batch) begin(message);
      } finally {
        signal.removeEventListener("abort", interrupt);
      }
    };
    const pulling = (async (): Promise<void> => {
      while (!signal.aborted && !link.nats.isClosed()) {
        // Handlers end in bunches, and a pull costs as much as several messages.
        if (active.size >= options.concurrency) await once(slots, "freed").then(endOfTurn);
        else {
          await pull().catch(async (error) => {
            link.log.warn({ err: error, stream: address.name }, "cannot pull work; trying again");
            await sleep(500);
            if (!signal.aborted) await this.ensureConsumer().catch(() => {});
          });
        }
      }
    })();

    return {
      async stop(): Promise<void> {
        stopping.abort();
        await pulling;
        await Promise.all([...active.values()].map(({ done }) => done));
        clearInterval(heartbeat);
      },
    };
  }

  private async info(): Promise<ConsumerInfo> {
    this.measured ??= await onBus(() => this.ensureConsumer());
    const { measured } = this;
    return onBus(() => measured.info());
  }

  private async ensureConsumer(): Promise<Consumer> {
    const { link, address } = this.stream;
    const info = await link.manager.consumers.add(address.name, {
      durable_name: this.consumerName,
      filter_subject: `${address.prefix}.${this.keyFilter}`,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(ACK_WAIT_MS),
      max_ack_pending: 100_000,
    });
    return link.js.consumers.getConsumerFromInfo(info);
  }

  private async settle(message: JsMsg, options: WorkOptions<T>, stopping: AbortSignal): Promise<void> {
    const { link, address } = this.stream;
    const deliveries = message.info.deliveryCount;
    const details = { stream: address.name, subject: message.subject, deliveries };
    let value: T | undefined;
    try {
      try {
        const decoded = await this.stream.decode(message);
        value = decoded;
        await traceHandling(`process ${address.name}`, message.headers?.get(TRACE_HEADER), decoded, () =>
          options.handle(decoded, { redelivered: deliveries > 1, stopping }),
        );
      } catch (error) {
        if (stopping.aborted || error instanceof TransientError || deliveries < DELIVERIES_BEFORE_DEAD) throw error;
        if (value !== undefined) await this.lastWords(options, value, error);
        await this.bury(message, error);
        link.log.error({ err: error, ...details }, "a message kept failing and went to the dead letters");
      }
      await endOfTurn();
      message.ack();
    } catch (error) {
      if (link.nats.isClosed()) return;
      if (stopping.aborted) return message.nak();
      link.log.warn({ err: error, ...details }, "a message failed and will be tried again");
      message.nak(Math.min(LONGEST_RETRY_DELAY_MS, 100 * 2 ** deliveries));
    }
  }

  private async lastWords(options: WorkOptions<T>, value: T, cause: unknown): Promise<void> {
    try {
      await options.giveUp?.(value, cause);
    } catch (error) {
      if (error instanceof TransientError) throw error;
      this.stream.link.log.error({ err: error }, "could not record that a message was given up");
    }
  }

  private async bury(message: JsMsg, error: unknown): Promise<void> {
    const { name } = this.stream.address;
    const { headers } = message;
    await this.deadLetters.create(`${name}.${message.seq}`, {
      v: 1,
      stream: name,
      subject: message.subject,
      headers: Object.fromEntries(headers?.keys().map((key) => [key, headers.get(key)]) ?? []),
      body: Buffer.from(message.data).toString("base64"),
      error: error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error),
      failedAt: new Date().toISOString(),
    });
  }
}
