import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";

import type { ObjectStore } from "@nats-io/obj";
import type { MsgHdrs } from "@nats-io/transport-node";
import type { Codec } from "./codec.ts";
import { BusUnavailableError, onBus, TransientError } from "./errors.ts";
import { isFromLeader } from "./leadership.ts";
import type { Link } from "./link.ts";
import { publish, type WriteOptions } from "./publish.ts";
import { type Query, Reader } from "./reader.ts";
import type { Range } from "./scan.ts";
import { currentTraceparent, TRACE_HEADER } from "./tracing.ts";

const GZIP_HEADER = "Switchyard-Gzip";
const OBJECT_HEADER = "Switchyard-Object";
const COMPRESS_ABOVE_BYTES = 64 * 1024;
const ROOM_FOR_HEADERS = 8 * 1024;

export interface Stored<T> {
  value: T;
  /** The message's sequence in its stream. */
  revision: number;
}

export interface RawMessage {
  data: Uint8Array;
  headers?: MsgHdrs | undefined;
}

export interface StreamAddress {
  name: string;
  /** Subjects are `prefix.key`. */
  prefix: string;
}

/** A stream whose messages are values of one type, of any size. Every read goes to the stream's leader. */
export class TypedStream<T> {
  private readonly reader: Reader;
  constructor(
    readonly link: Link,
    readonly address: StreamAddress,
    private readonly codec: Codec<T>,
    private readonly largeBodies: ObjectStore,
  ) {
    this.reader = new Reader(link, address.name);
  }

  /** The new revision, or `undefined` when `ifRevision` did not hold. */
  async write(key: string, value: T, options: WriteOptions = {}): Promise<number | undefined> {
    const headers = { ...options.headers };
    const traceparent = currentTraceparent();
    if (traceparent) headers[TRACE_HEADER] = traceparent;
    const plain = this.codec.encode(value);
    const data = plain.length > COMPRESS_ABOVE_BYTES ? await this.pack(plain, headers) : plain;
    return publish(this.link, `${this.address.prefix}.${key}`, data, { ...options, headers });
  }

  /** Whether this call made the record. A repeat changes nothing. */
  async create(key: string, value: T): Promise<boolean> {
    return (await this.write(key, value, { ifRevision: 0 })) !== undefined;
  }

  /** Replaces a record by a revision-checked write, asking again after a conflict. `undefined` leaves it as it is. */
  async update(
    key: string,
    change: (old: T | undefined) => Promise<T | undefined> | T | undefined,
  ): Promise<T | undefined> {
    for (;;) {
      const stored = await this.latest(key);
      const next = await change(stored?.value);
      if (next === undefined) return stored?.value;
      if (await this.write(key, next, { ifRevision: stored?.revision ?? 0 })) return next;
    }
  }

  latest(key: string): Promise<Stored<T> | undefined> {
    return this.read({ last_by_subj: `${this.address.prefix}.${key}` });
  }

  at(revision: number): Promise<Stored<T> | undefined> {
    return this.read({ seq: revision });
  }

  /**
   * The first message after a revision whose key matches, wildcards allowed. Reading one at a time holds nothing on the
   * server and one message in memory, however slow the reader is.
   */
  async next(keyFilter: string, after: number): Promise<(Stored<T> & { key: string }) | undefined> {
    const message = await this.reader.read({ seq: after + 1, next_by_subj: `${this.address.prefix}.${keyFilter}` });
    return message && { value: await this.decode(message), revision: message.seq, key: this.keyOf(message.subject) };
  }

  async remove(key: string): Promise<void> {
    await onBus(() => this.link.manager.streams.purge(this.address.name, { filter: `${this.address.prefix}.${key}` }));
  }

  async keys(filter = ">"): Promise<string[]> {
    const { name, prefix } = this.address;
    const { state } = await onBus(() =>
      this.link.manager.streams.info(name, { subjects_filter: `${prefix}.${filter}` }),
    );
    return Object.keys(state.subjects ?? {}).map((subject) => this.keyOf(subject));
  }

  /** The first and last revisions held, or `undefined` when the stream is empty. */
  async span(): Promise<Range | undefined> {
    const { name } = this.address;
    const { state, cluster } = await onBus(() => this.link.manager.streams.info(name));
    if (!isFromLeader(cluster)) throw new BusUnavailableError(`the bus is unavailable: ${name} has no leader here`);
    return state.messages === 0 ? undefined : { first: state.first_seq, last: state.last_seq };
  }

  async count(): Promise<number> {
    return (await onBus(() => this.link.manager.streams.info(this.address.name))).state.messages;
  }

  /** The first revision that was stored at this time or later, if there is one. */
  async revisionAt(time: number): Promise<number | undefined> {
    return (await this.reader.read({ start_time: new Date(time).toISOString() }))?.seq;
  }

  /** For a reader of many messages, whom one bad message must not stop. The worker that meets it reports it. */
  unlessUnreadable<Value>(reading: Promise<Value>): Promise<Value | undefined> {
    return reading.catch((error) => {
      if (error instanceof TransientError) throw error;
      return undefined;
    });
  }

  keyOf(subject: string): string {
    return subject.slice(this.address.prefix.length + 1);
  }

  async decode(message: RawMessage): Promise<T> {
    return this.codec.decode(message.headers?.has(GZIP_HEADER) ? await this.unpack(message) : message.data);
  }

  /** Runs of messages that may be decoded together. A compressed one can be any size, so it ends its run. */
  partsToDecode<Message extends RawMessage>(messages: Message[]): Message[][] {
    const parts: Message[][] = [[]];
    for (const message of messages) {
      parts.at(-1)?.push(message);
      if (message.headers?.has(GZIP_HEADER)) parts.push([]);
    }
    return parts.filter((part) => part.length > 0);
  }

  async unpack({ data, headers }: RawMessage): Promise<Uint8Array> {
    const object = headers?.get(OBJECT_HEADER);
    const body = object ? await onBus(() => this.largeBodies.getBlob(object)) : data;
    if (!body) throw new Error(`the body of a message in ${this.address.name} has expired`);
    return headers?.has(GZIP_HEADER) ? promisify(gunzip)(body) : body;
  }

  private async read(query: Query): Promise<Stored<T> | undefined> {
    const message = await this.reader.read(query);
    return message && { value: await this.decode(message), revision: message.seq };
  }

  private async pack(plain: Uint8Array, headers: Record<string, string>): Promise<Uint8Array> {
    const packed = await promisify(gzip)(plain, { level: 1 });
    headers[GZIP_HEADER] = "1";
    const maxPayload = this.link.nats.info?.max_payload;
    if (maxPayload === undefined) throw new BusUnavailableError("the bus is unavailable: not connected");
    if (packed.length <= maxPayload - ROOM_FOR_HEADERS) return packed;
    const name = randomUUID();
    await onBus(() => this.largeBodies.putBlob({ name }, packed));
    headers[OBJECT_HEADER] = name;
    return new Uint8Array();
  }
}
