import type { ScanBuffer } from "./scan-buffer.js";

/** The kernel copies a sixth faster when the target is aligned like the source. */
const CACHE_LINE = 64;

/** The stretch of the input that is still needed. All positions count from the start of the input. */
export class InputWindow {
  end = 0;
  /** No more bytes will come. */
  closed = false;
  /** The position of the buffer's first byte. */
  private origin = 0;
  private neededFrom = 0;

  constructor(private readonly buffer: ScanBuffer) {}

  /** Where the next `length` bytes go; `advance` says how many came. */
  space(length: number): Uint8Array {
    // Moving only what is smaller than the room it frees keeps the cost linear.
    if (this.neededFrom - this.origin > this.end - this.neededFrom) {
      this.buffer.bytes.copyWithin(0, this.neededFrom - this.origin, this.end - this.origin);
      this.origin = this.neededFrom;
    }
    const used = this.end - this.origin;
    if (used + length > this.buffer.bytes.length) this.buffer.grow(used + length + (used >>> 1));
    return this.buffer.bytes.subarray(used, used + length);
  }

  advance(length: number): void {
    this.end += length;
  }

  release(before: number): void {
    this.neededFrom = Math.max(this.neededFrom, before - (before % CACHE_LINE));
  }

  /** Good until the next call of `space`. */
  view(from: number, to: number): Uint8Array {
    return this.buffer.bytes.subarray(from - this.origin, Math.min(to, this.end) - this.origin);
  }

  /** The first signature from `from` on, or `to` when there is none before it. */
  find(from: number, to: number): number {
    return Math.min(to, this.origin + this.buffer.find(from - this.origin, to - this.origin));
  }
}
