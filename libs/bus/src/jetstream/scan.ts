import type { JsMsg } from "@nats-io/jetstream";
import { BusUnavailableError, onBus } from "./errors.ts";
import type { TypedStream } from "./typed-stream.ts";

/** With NATS's largest usual message, a batch is well under the 64 MiB that a server holds for a slow client. */
const BATCH_BYTES = 8 * 1024 * 1024;
const BATCH_MESSAGES = 2000;
const FETCH_MS = 3000;
const EMPTY_FETCHES = 3;

export interface Range {
  first: number;
  last: number;
}

/** The messages of a range in order, a batch at a time. Nothing is read ahead, so memory is that of one batch. */
export async function* scan(
  { link, address }: TypedStream<unknown>,
  { first, last }: Range,
  headersOnly = false,
): AsyncGenerator<JsMsg[]> {
  if (first > last) return;
  const info = await onBus(() =>
    link.manager.consumers.add(address.name, {
      ack_policy: "none",
      deliver_policy: "by_start_sequence",
      opt_start_seq: first,
      headers_only: headersOnly,
      mem_storage: true,
      num_replicas: 1,
      inactive_threshold: 60e9,
    }),
  );
  const consumer = link.js.consumers.getConsumerFromInfo(info);
  const maxBytes = Math.max(BATCH_BYTES, 2 * (link.nats.info?.max_payload ?? 0));
  let [pending, reached, delivered, average, idle] = [info.num_pending, first - 1, 0, maxBytes / 16, 0];
  try {
    while (pending > 0 && reached < last) {
      const count = Math.min(
        pending,
        last - reached,
        BATCH_MESSAGES,
        4 * delivered + 16,
        Math.ceil(maxBytes / average),
      );
      const batch: JsMsg[] = [];
      await onBus(async () => {
        for await (const message of await consumer.fetch({ max_messages: count, expires: FETCH_MS }))
          batch.push(message);
      });
      const end = batch.at(-1);
      delivered += batch.length;
      idle = end ? 0 : idle + 1;
      if (idle >= EMPTY_FETCHES || (end && end.info.deliverySequence !== delivered)) {
        throw new BusUnavailableError(`the bus is unavailable: the reading of ${address.name} broke off`);
      }
      // The rest may have expired since it was counted.
      pending = end ? end.info.pending : (await onBus(() => consumer.info())).num_pending;
      if (!end) continue;
      reached = end.seq;
      average = batch.reduce((sum, { data }) => sum + data.length + 1, 0) / batch.length;
      yield batch.filter(({ seq }) => seq <= last);
    }
  } finally {
    consumer.delete().catch(() => {});
  }
}
