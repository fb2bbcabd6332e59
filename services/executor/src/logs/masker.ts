import { secretForms } from "@switchyard/values";

const MASK = Buffer.from("***");
const NOTHING = Buffer.alloc(0);
const LINE_FEED = 10;
const PREFIX_BYTES = 4;
const SLOTS = 8192;

const slotOf = (prefix: number): number => Math.imul(prefix, 0x9e3779b1) >>> 19;

/** Replaces secrets in a stream of bytes. The result is the same however the stream is cut into writes. */
export class Masker {
  /** Forms by their first bytes, longest first. One cheap test of `occupied` rules out most places. */
  private readonly forms = new Map<number, Buffer[]>();
  private readonly occupied: Uint8Array;
  private readonly prefixBytes: number;
  private readonly longest: number;
  private held: Buffer = NOTHING;
  /** How far into `held` the last mask reaches. */
  private covered = 0;

  constructor(secrets: string[]) {
    const forms = [...new Set(secrets.flatMap(secretForms))].map((form) => Buffer.from(form));
    forms.sort((one, other) => other.length - one.length);
    this.longest = forms[0]?.length ?? 0;
    this.prefixBytes = Math.min(PREFIX_BYTES, forms.at(-1)?.length ?? 0);
    this.occupied = new Uint8Array(forms.length > 0 ? SLOTS : 0);
    for (const form of forms) {
      const prefix = form.readUIntBE(0, this.prefixBytes) | 0;
      const alike = this.forms.get(prefix) ?? [];
      alike.push(form);
      this.forms.set(prefix, alike);
      this.occupied[slotOf(prefix)] = 1;
    }
  }

  /** The masked bytes that are certain by now. Within a line, it holds back what could begin a secret. */
  write(bytes: Buffer): Buffer {
    if (this.longest === 0) return bytes;
    const data = this.held.length > 0 ? Buffer.concat([this.held, bytes]) : bytes;
    const certain = Math.max(data.lastIndexOf(LINE_FEED) + 1, data.length - this.longest + 1);
    const { masked, covered } = this.replace(data, certain, this.covered);
    this.held = certain < data.length ? data.subarray(certain) : NOTHING;
    this.covered = covered;
    return masked;
  }

  /** Forgets the unfinished line. */
  reset(): void {
    this.held = NOTHING;
    this.covered = 0;
  }

  /** Masks something complete, apart from the stream. Gives `bytes` itself when they hold no secret. */
  mask(bytes: Buffer): Buffer {
    return this.longest === 0 ? bytes : this.replace(bytes, bytes.length, 0).masked;
  }

  maskText(text: string): string {
    return this.mask(Buffer.from(text)).toString();
  }

  /** Masks the forms that start before `end`. Overlapping ones become one mask, so that no part of either shows. */
  private replace(data: Buffer, end: number, alreadyCovered: number): { masked: Buffer; covered: number } {
    const { prefixBytes, occupied } = this;
    const keep = prefixBytes === PREFIX_BYTES ? -1 : 2 ** (8 * prefixBytes) - 1;
    const last = Math.min(data.length, end + prefixBytes - 1);
    const parts: Buffer[] = [];
    let covered = alreadyCovered;
    let prefix = 0;
    for (let index = 0; index < last; index++) {
      prefix = ((prefix << 8) | (data[index] ?? 0)) & keep;
      if (occupied[slotOf(prefix)] === 0) continue;
      const start = index + 1 - prefixBytes;
      const length = start < 0 ? 0 : this.lengthOfFormAt(data, start, prefix);
      if (length === 0) continue;
      if (start >= covered) parts.push(data.subarray(covered, start), MASK);
      covered = Math.max(covered, start + length);
    }
    const rest = covered === 0 && end === data.length ? data : data.subarray(covered, end);
    return { masked: parts.length > 0 ? Buffer.concat([...parts, rest]) : rest, covered: Math.max(0, covered - end) };
  }

  private lengthOfFormAt(data: Buffer, start: number, prefix: number): number {
    for (const form of this.forms.get(prefix) ?? []) {
      let same = this.prefixBytes;
      while (same < form.length && form[same] === data[start + same]) same++;
      if (same === form.length) return same;
    }
    return 0;
  }
}
