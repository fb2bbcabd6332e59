import { type Bus, KeyringError, TransientError } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { type Findings, lookUp } from "@switchyard/forges";

/** One connector may use only part of the workers, so that a forge that hangs leaves room for the others. */
const AT_ONCE_FOR_A_CONNECTOR = 32;
export const LOOKUPS_AT_ONCE = 4 * AT_ONCE_FOR_A_CONNECTOR;

/** Asks forges through the events' connectors. */
export class Lookups {
  private readonly underWay = new Map<string, number>();

  constructor(
    private readonly bus: Bus,
    private readonly timeoutMs: number,
  ) {}

  async find(envelope: Envelope, stopping: AbortSignal): Promise<Findings> {
    const name = envelope.connector ?? "";
    const count = this.underWay.get(name) ?? 0;
    if (count >= AT_ONCE_FOR_A_CONNECTOR) throw new TransientError(`connector "${name}" has its fill of lookups`);
    this.underWay.set(name, count + 1);
    const patience = new AbortController();
    const giveUp = (): void => patience.abort(new Error("no answer in time"));
    const timer = setTimeout(giveUp, this.timeoutMs);
    stopping.addEventListener("abort", giveUp);
    try {
      const connector = await this.bus.connectors.reveal(name);
      if (!connector) return { facts: {}, notes: [`nothing was looked up: there is no connector "${name}"`] };
      const findings = await lookUp(envelope, { ...connector.open, ...connector.hidden }, patience.signal);
      // What was cut short by a shutdown is for another replica to ask again.
      stopping.throwIfAborted();
      return findings;
    } catch (error) {
      if (error instanceof KeyringError) return { facts: {}, notes: [`nothing was looked up: ${error.message}`] };
      throw error;
    } finally {
      clearTimeout(timer);
      stopping.removeEventListener("abort", giveUp);
      this.underWay.set(name, (this.underWay.get(name) ?? 1) - 1);
    }
  }
}
