/** A growing output buffer. Kaitai generates no writers for JavaScript, so encoders lay out their own headers. */
export class ByteWriter {
  length = 0;
  private buffer: Uint8Array;

  constructor(expectedLength = 1024) {
    this.buffer = new Uint8Array(Math.max(16, expectedLength));
  }

  u8(value: number): this {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  u16le(value: number): this {
    return this.u8(value).u8(value >> 8);
  }

  u16be(value: number): this {
    return this.u8(value >> 8).u8(value);
  }

  u32le(value: number): this {
    return this.u16le(value).u16le(value >>> 16);
  }

  u32be(value: number): this {
    return this.u16be(value >>> 16).u16be(value);
  }

  bytes(values: ArrayLike<number>): this {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
    return this;
  }

  zeros(count: number): this {
    this.reserve(count);
    this.length += count;
    return this;
  }

  finish(): Uint8Array {
    return this.buffer.slice(0, this.length);
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.buffer.length) return;
    const grown = new Uint8Array(Math.max(this.buffer.length * 2, this.length + extra));
    grown.set(this.buffer);
    this.buffer = grown;
  }
}
