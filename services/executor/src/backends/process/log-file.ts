import type { FileHandle } from "node:fs/promises";
import type { LogSink } from "../backend.ts";

const READ_BYTES = 64 * 1024;
const LINE_FEED = 10;

/** Copies a growing file to the log. Its position is a byte offset. */
export class LogFile {
  private offset: number;

  constructor(
    private readonly file: FileHandle,
    private readonly log: LogSink,
  ) {
    this.offset = Number(log.position);
  }

  /** Copies what the file holds by now. */
  async copy(): Promise<void> {
    const { size, mtimeMs } = await this.file.stat();
    while (this.offset < size && !this.log.isFull) {
      const length = Math.min(READ_BYTES, size - this.offset);
      const { buffer, bytesRead } = await this.file.read(Buffer.allocUnsafe(length), 0, length, this.offset);
      if (bytesRead === 0) return;
      const bytes = buffer.subarray(0, bytesRead);
      const whole = bytes.lastIndexOf(LINE_FEED) + 1;
      const at = Math.round(mtimeMs);
      if (whole > 0) this.log.lines(at, bytes.subarray(0, whole), String(this.offset + whole));
      this.log.piece(at, bytes.subarray(whole));
      this.offset += bytesRead;
      await this.log.drain();
    }
    // What is past the limit would otherwise fill the disk.
    if (this.log.isFull && size > 0) await this.file.truncate();
  }
}
