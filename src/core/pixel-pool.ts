/**
 * Memory that decoding draws pixels from, for callers that decode many files: a fresh array costs more than
 * filling it. Pictures made from a pool are overwritten after its next `reset`.
 */
export class PixelPool {
  private buffer: ArrayBuffer;
  private used = 0;

  constructor(byteLength = 8 << 20) {
    this.buffer = new ArrayBuffer(byteLength);
  }

  reset(): void {
    this.used = 0;
  }

  /** Zeroed bytes, aligned for any pixel type; from the heap when the pool is full. */
  take(byteLength: number): Uint8Array {
    if (this.used + byteLength > this.buffer.byteLength) return new Uint8Array(byteLength);
    const bytes = new Uint8Array(this.buffer, this.used, byteLength).fill(0);
    this.used += (byteLength + 7) & ~7;
    return bytes;
  }
}
