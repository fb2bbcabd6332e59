import type { LogPart } from "@switchyard/bus";

const NOTHING = Buffer.alloc(0);

/** Gathers timed bytes in one buffer, so that memory follows their size and not the number of writes. */
export class PartBuffer {
  size = 0;
  private bytes = NOTHING;
  private starts: { at: number; offset: number }[] = [];

  add({ at, bytes }: LogPart): void {
    if (bytes.length === 0) return;
    if (this.size + bytes.length > this.bytes.length) {
      const larger = Buffer.allocUnsafe(Math.max(this.size + bytes.length, 2 * this.size));
      this.bytes.copy(larger, 0, 0, this.size);
      this.bytes = larger;
    }
    if (this.starts.at(-1)?.at !== at) this.starts.push({ at, offset: this.size });
    this.size += bytes.copy(this.bytes, this.size);
  }

  /** Gives what it holds, and is then empty. */
  take(): LogPart[] {
    const { bytes, starts, size } = this;
    this.bytes = NOTHING;
    this.starts = [];
    this.size = 0;
    return starts.map(({ at, offset }, index) => ({
      at,
      bytes: bytes.subarray(offset, starts[index + 1]?.offset ?? size),
    }));
  }
}
