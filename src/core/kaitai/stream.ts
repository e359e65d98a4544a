import KaitaiStream from "kaitai-struct/KaitaiStream.js";

/** Damaged files run out of data all the time, and capturing a stack trace would cost more than parsing them. */
const END_OF_DATA = new KaitaiStream.EOFError(1, 0);

class QuietStream extends KaitaiStream {
  override ensureBytesLeft(length: number): void {
    if (length < 0 || this.pos + length > this.size) throw END_OF_DATA;
  }

  /** The runtime makes a view for each bit field, which is slow for a table of thousands of 24-bit numbers. */
  override readBitsIntLe(bits: number): number {
    if (bits !== 24 || this.bitsLeft !== 0) return super.readBitsIntLe(bits);
    this.ensureBytesLeft(3);
    return this.readU2le() | (this.readU1() << 16);
  }
}

/** The runtime takes any view and respects its bounds, though its declarations name only DataView. */
export function streamOver(bytes: Uint8Array, runtime: typeof KaitaiStream = QuietStream): KaitaiStream {
  return new runtime(bytes as unknown as DataView<ArrayBuffer>);
}

/** The runtime turns a size of 2^31 or more into a negative one, which surfaces as a RangeError. */
export function isEndOfData(error: unknown): boolean {
  return error instanceof KaitaiStream.EOFError || error instanceof RangeError;
}
