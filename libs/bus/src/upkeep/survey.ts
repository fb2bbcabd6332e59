import type { ConsumerInfo, StreamInfo } from "@nats-io/jetstream";
import type { Link } from "../jetstream/link.ts";
import { ourStreams, shortName } from "./streams.ts";

export interface QueueState {
  /** The stream, and the consumer that works on it. */
  queue: string;
  consumer: string;
  /** Messages that no worker has taken yet. */
  waiting: number;
  /** Messages that a worker holds, or will try again. */
  held: number;
  /** How long the oldest waiting message has waited. */
  ageMs: number;
  /** Whether some worker is asking for messages at this moment. */
  isPulled: boolean;
}

export interface StreamState {
  name: string;
  messages: number;
  bytes: number;
  /** The copies that it should have, and those that are up to date. */
  replicas: number;
  currentReplicas: number;
}

export interface Survey {
  version: string;
  /** What NATS has written for this account, and its limit if it has one. */
  storage: { usedBytes: number; limitBytes?: number };
  streams: StreamState[];
  queues: QueueState[];
}

/** The state of everything that we keep on the bus. */
export async function survey(link: Link): Promise<Survey> {
  const [streams, account] = await Promise.all([ourStreams(link), link.manager.getAccountInfo()]);
  // Queues are plain streams: a bucket has only the passing consumers of its readers.
  const consumed = streams.filter(
    ({ config, state }) => config.name.startsWith("switchyard-") && state.consumer_count > 0,
  );
  const limit = account.limits.max_storage;
  return {
    version: link.nats.info?.version ?? "",
    storage: { usedBytes: account.storage, limitBytes: limit > 0 ? limit : undefined },
    streams: streams.map(streamState),
    queues: (await Promise.all(consumed.map(({ config }) => queuesOf(link, config.name)))).flat(),
  };
}

function streamState({ config, state, cluster }: StreamInfo): StreamState {
  const followers = cluster?.replicas?.filter(({ current, offline }) => current && !offline).length ?? 0;
  const { messages, bytes } = state;
  return {
    name: shortName(config.name),
    messages,
    bytes,
    replicas: config.num_replicas,
    currentReplicas: followers + 1,
  };
}

async function queuesOf(link: Link, stream: string): Promise<QueueState[]> {
  const found: QueueState[] = [];
  for await (const info of link.manager.consumers.list(stream)) {
    if (!info.config.durable_name) continue;
    const { name: consumer, num_pending: waiting, num_ack_pending: held } = info;
    const ageMs = waiting > 0 ? await ageOfNext(link, info) : 0;
    found.push({ queue: shortName(stream), consumer, waiting, held, ageMs, isPulled: info.num_waiting > 0 });
  }
  return found;
}

async function ageOfNext({ manager }: Link, { stream_name, delivered, config }: ConsumerInfo): Promise<number> {
  const query = { seq: delivered.stream_seq + 1, next_by_subj: config.filter_subject ?? ">" };
  const next = await manager.streams.getMessage(stream_name, query);
  return next ? Math.max(0, Date.now() - next.time.getTime()) : 0;
}
