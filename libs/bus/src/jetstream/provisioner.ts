import {
  DiscardPolicy,
  JetStreamApiCodes,
  JetStreamApiError,
  RetentionPolicy,
  type StreamConfig,
} from "@nats-io/jetstream";
import { Kvm } from "@nats-io/kv";
import { type ObjectStore, Objm, setSha256Backend } from "@nats-io/obj";
import { nanos } from "@nats-io/transport-node";
import { type DeadLetter, deadLetterSchema } from "../messages/dead-letter.ts";
import { type Codec, jsonCodec } from "./codec.ts";
import type { Link } from "./link.ts";
import { TypedStream } from "./typed-stream.ts";
import { WorkQueue } from "./worker.ts";

// The default is written in JavaScript, and blocks the process for seconds on a large body.
setSha256Backend("native");

const DUPLICATE_WINDOW_MS = 120_000;

/** How long a record is kept: as long as events, as long as runs, or until it is removed. */
export type Lifetime = "events" | "runs" | "forever";

export interface StorageSettings {
  replicas: number;
  eventRetentionMs: number;
  runRetentionMs: number;
  /** A work stream that holds this many messages refuses more. */
  maxQueuedMessages: number;
  /** While the streams hold this much, one copy of each counted, new events are refused. */
  maxBytes?: number | undefined;
  /** Apply these only to streams that are missing. For a tool, which may not have the services' settings. */
  onlyIfMissing?: boolean;
}

/** Makes streams and buckets, or brings them up to the settings. Safe to run from many replicas at once. */
export class Provisioner {
  private readonly objectStores = new Map<string, Promise<ObjectStore>>();
  private readonly logs = new Map<string, TypedStream<unknown>>();
  private deadLetterStream: Promise<TypedStream<DeadLetter>> | undefined;

  constructor(
    readonly link: Link,
    readonly settings: StorageSettings,
  ) {}

  /** Keeps every message for its lifetime. */
  async log<T>(
    name: string,
    codec: Codec<T>,
    lifetime: Lifetime,
    overrides: Partial<StreamConfig> = {},
  ): Promise<TypedStream<T>> {
    const address = { name: `switchyard-${name}`, prefix: `switchyard.${name}` };
    await this.ensureStream(address.name, {
      subjects: [`${address.prefix}.>`],
      discard: DiscardPolicy.New,
      ...this.adjustable(this.millisecondsOf(lifetime)),
      ...overrides,
    });
    const stream = new TypedStream(this.link, address, codec, await this.largeBodies(lifetime));
    this.logs.set(address.name, stream);
    return stream;
  }

  streamNamed(name: string): TypedStream<unknown> | undefined {
    return this.logs.get(name);
  }

  /** A KV bucket: the last value of each key. Direct reads are off, as a replica's can be stale. */
  async bucket<T>(name: string, codec: Codec<T>, lifetime: Lifetime): Promise<TypedStream<T>> {
    const bucket = `switchyard-${name}`;
    const ttl = this.millisecondsOf(lifetime);
    await new Kvm(this.link.js).create(bucket, { ttl, replicas: this.settings.replicas, allow_direct: false });
    const address = { name: `KV_${bucket}`, prefix: `$KV.${bucket}` };
    await this.ensureStream(address.name, this.adjustable(ttl));
    return new TypedStream(this.link, address, codec, await this.largeBodies(lifetime));
  }

  /** Keeps each message until a worker has handled it. */
  async queue<T>(name: string, codec: Codec<T>, consumer: string): Promise<WorkQueue<T>> {
    const limits = { retention: RetentionPolicy.Workqueue, max_msgs: this.settings.maxQueuedMessages };
    return this.workOn(await this.log(name, codec, "runs", limits), consumer);
  }

  async workOn<T>(stream: TypedStream<T>, consumer: string, keyFilter?: string): Promise<WorkQueue<T>> {
    return new WorkQueue(stream, consumer, await this.deadLetters(), keyFilter);
  }

  deadLetters(): Promise<TypedStream<DeadLetter>> {
    this.deadLetterStream ??= this.log("dead-letters", jsonCodec(deadLetterSchema), "runs");
    return this.deadLetterStream;
  }

  objects(name: string, lifetime: Lifetime): Promise<ObjectStore> {
    const store = this.objectStores.get(name) ?? this.makeObjects(`switchyard-${name}`, this.millisecondsOf(lifetime));
    this.objectStores.set(name, store);
    return store;
  }

  private largeBodies(lifetime: Lifetime): Promise<ObjectStore> {
    return this.objects(`bodies-${lifetime}`, lifetime);
  }

  private async makeObjects(bucket: string, ttl: number): Promise<ObjectStore> {
    const store = await new Objm(this.link.js).create(bucket, { ttl: nanos(ttl), replicas: this.settings.replicas });
    await this.ensureStream(`OBJ_${bucket}`, { ...this.adjustable(ttl), allow_direct: false });
    return store;
  }

  private millisecondsOf(lifetime: Lifetime): number {
    return { events: this.settings.eventRetentionMs, runs: this.settings.runRetentionMs, forever: 0 }[lifetime];
  }

  private adjustable(maxAgeMs: number): Partial<StreamConfig> {
    return {
      max_age: nanos(maxAgeMs),
      duplicate_window: nanos(Math.min(DUPLICATE_WINDOW_MS, maxAgeMs || DUPLICATE_WINDOW_MS)),
      num_replicas: this.settings.replicas,
    };
  }

  private async ensureStream(name: string, wanted: Partial<StreamConfig>): Promise<void> {
    const { streams } = this.link.manager;
    try {
      const current: Record<string, unknown> = { ...(await streams.info(name)).config };
      const differs = Object.entries(wanted).some(([key, value]) => String(current[key]) !== String(value));
      if (differs && !this.settings.onlyIfMissing) await streams.update(name, wanted);
    } catch (error) {
      if (!(error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound)) throw error;
      await streams.add({ name, ...wanted });
    }
  }
}
