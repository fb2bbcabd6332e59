import { formatSize } from "@switchyard/values";
import { BusUnavailableError } from "./errors.ts";
import type { Link } from "./link.ts";

const MEASURE_EVERY_MS = 2000;

/**
 * Keeps the bus short of NATS's own limit. At that limit accepted work cannot finish either, and a cluster elects no
 * leaders, so that nothing can be read or purged.
 */
export class Headroom {
  private storedBytes = 0;
  private measureAt = 0;

  constructor(
    private readonly link: Link,
    private readonly maxBytes: number | undefined,
  ) {}

  /** Goes by the last measurement, so that no caller waits for one. */
  refuseIfFull(): void {
    const { maxBytes } = this;
    if (maxBytes === undefined) return;
    if (Date.now() >= this.measureAt) void this.measure();
    if (this.storedBytes >= maxBytes) {
      throw new BusUnavailableError(`the bus is full: it holds more than bus.maxSize, ${formatSize(maxBytes)}`);
    }
  }

  private async measure(): Promise<void> {
    this.measureAt = Number.POSITIVE_INFINITY;
    try {
      let bytes = 0;
      for await (const { state } of this.link.manager.streams.list()) bytes += state.bytes;
      this.storedBytes = bytes;
    } catch (err) {
      this.link.log.warn({ err }, "cannot measure the bus; trying again later");
    }
    this.measureAt = Date.now() + MEASURE_EVERY_MS;
  }
}
