import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { Accepted, Reading } from "./checker/evidence.ts";
import type { Random } from "./random.ts";
import type { Rig } from "./rig/rig.ts";
import { bodyOf, type Delivery, deliveryOf, PIPELINES, pipelineText } from "./workload.ts";

const CONNECTIONS = 64;
const RESENT_ONE_IN = 10;
const READS_OF_A_WRITE = 10;
const READ_PAUSE_MS = 80;
const PROBE_PATH = "/api/v1/connectors/probe";

const receiptSchema = z.object({ events: z.array(z.object({ id: z.string() })).min(1) });
const probeSchema = z.object({ type: z.string().regex(/^version-\d+$/) });

/** The installation's users, who note each 2xx that they are given and try again after anything else. */
export class Sender {
  readonly accepted: Accepted[] = [];
  readonly readings: Reading[] = [];
  /** Requests to ingest that were refused or not answered. */
  retries = 0;
  /** Deliveries that were sent again after their 2xx. */
  resends = 0;
  private sent = 0;
  private probes = 0;

  constructor(
    private readonly rig: Rig,
    private readonly random: Random,
    private readonly ledger: string,
  ) {}

  async storePipelines(): Promise<void> {
    for (const [name, listener] of Object.entries(PIPELINES)) {
      await this.store(name, pipelineText(name, listener, this.ledger));
    }
  }

  /** Spreads events over a time. Those that an outage holds up follow as fast as they are taken. */
  async send(count: number, overMs: number): Promise<void> {
    const [first, startedAt] = [this.sent, Date.now()];
    const connection = async (): Promise<void> => {
      while (this.sent < first + count) {
        const index = this.sent++;
        await sleep(Math.max(0, startedAt + ((index - first) * overMs) / count - Date.now()));
        const random = this.random.fork(index);
        await this.deliver(deliveryOf(`event-${index}`, random), random);
      }
    };
    await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  }

  /** Until told to stop, writes and at once relies on the write. */
  async probe(stop: AbortSignal): Promise<void> {
    while (!stop.aborted) {
      const turn = ++this.probes;
      await Promise.all([this.useNewPipeline(turn), this.readBack(turn)]);
    }
  }

  private async useNewPipeline(turn: number): Promise<void> {
    const name = `new-${turn}`;
    await this.store(name, pipelineText(name, { resources: [name] }, this.ledger), turn);
    await this.deliver({ key: `for-${name}`, resource: name, group: "", pipelines: [name] }, this.random.fork(name));
  }

  private async readBack(written: number): Promise<void> {
    const body = JSON.stringify({ type: `version-${written}` });
    await this.rig.insist("api", PROBE_PATH, { method: "PUT", body }, written);
    for (let read = 1; read <= READS_OF_A_WRITE; read++) {
      const askedAt = Date.now();
      const { type } = probeSchema.parse(await this.rig.insist("api", PROBE_PATH, {}, written + read));
      const isSplit = this.rig.cluster.wasSplitSince(askedAt);
      this.readings.push({ written, read: Number(type.split("-")[1]), isSplit });
      await sleep(READ_PAUSE_MS);
    }
  }

  private async store(name: string, body: string, first = 0): Promise<void> {
    const call = { method: "PUT", headers: { "content-type": "application/yaml" }, body };
    await this.rig.insist("api", `/api/v1/pipelines/${name}`, call, first);
  }

  private async deliver(delivery: Delivery, random: Random): Promise<void> {
    const call = { method: "POST", headers: { "idempotency-key": delivery.key }, body: bodyOf(delivery) };
    const post = async (first: number): Promise<string[]> => {
      const reply = await this.rig.insist("ingest", "/hooks/events", call, first, () => this.retries++);
      return receiptSchema.parse(reply).events.map(({ id }) => id);
    };
    const first = random.below(2);
    const eventIds = await post(first);
    if (random.below(RESENT_ONE_IN) === 0) {
      eventIds.push(...(await post(first + 1)));
      this.resends++;
    }
    this.accepted.push({ key: delivery.key, pipelines: delivery.pipelines, eventIds: [...new Set(eventIds)] });
  }
}
