/** More than any buffer holds. */
const STRIDE = 2 ** 33;

/**
 * Lays the file and all data unpacked from it out in one range of numbers. A debug parser notes only a number for
 * each field, and an instance with `io` may lie in any of the buffers.
 */
export class AddressSpace {
  private buffers: ArrayBufferLike[] = [];
  private readonly bases = new Map<ArrayBufferLike, number>();

  startFile(buffer: ArrayBufferLike): void {
    this.buffers = [];
    this.bases.clear();
    this.baseOf(buffer);
  }

  /** 0 for the file's own buffer. */
  baseOf(buffer: ArrayBufferLike): number {
    if (!this.bases.has(buffer)) this.bases.set(buffer, (this.buffers.push(buffer) - 1) * STRIDE);
    return this.bases.get(buffer)!;
  }

  bufferAt(address: number): ArrayBufferLike {
    return this.buffers[Math.floor(address / STRIDE)]!;
  }
}
