import { type Bus, BusUnavailableError } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { Counter, type ServiceContext } from "@switchyard/service";

const WRITES_AT_ONCE = 32;

export interface Receipt {
  id: string;
  type: string;
  duplicate: boolean;
}

/** The one way in: stores events and counts them. */
export class Intake {
  private readonly stored: Counter<"source" | "type" | "duplicate">;

  constructor(
    private readonly bus: Bus,
    metrics: ServiceContext<unknown>["metrics"],
  ) {
    this.stored = new Counter({
      name: "switchyard_events_received_total",
      help: "Events stored, or found to be stored already",
      labelNames: ["source", "type", "duplicate"],
      registers: [metrics],
    });
  }

  async store(envelopes: Envelope[]): Promise<Receipt[]> {
    if (!this.bus.isConnected()) throw new BusUnavailableError("the bus is unavailable: not connected");
    const receipts: Receipt[] = [];
    for (let start = 0; start < envelopes.length; start += WRITES_AT_ONCE) {
      const batch = envelopes.slice(start, start + WRITES_AT_ONCE);
      receipts.push(...(await Promise.all(batch.map((envelope) => this.storeOne(envelope)))));
    }
    return receipts;
  }

  private async storeOne(envelope: Envelope): Promise<Receipt> {
    const { id, type, source } = envelope;
    const duplicate = !(await this.bus.events.add(envelope));
    this.stored.inc({ source, type, duplicate: String(duplicate) });
    return { id, type, duplicate };
  }
}
