import { unclaimed } from "../../../core/gaps.js";
import type { Span } from "../../../core/node.js";
import { PacketLog } from "../../../core/packets.js";
import { type Codec, newPlane } from "./codec.js";

/** A lone literal pixel, whichever way it is written. Packets of kind k are tokens of kind k + FIRST_PACKET. */
export const LITERAL = 0;
/** Bytes that are known to hold no data. They make no pixel. */
export const HOLE = 1;
const FIRST_PACKET = 2;

/**
 * A stream cut into packets from its first byte to its last, with no regard for rows or the picture's size. These
 * codes fall back into step soon after a fault, so nearly all tokens are right; only their places are in doubt.
 */
export class Tokens {
  length = 0;
  readonly kind: Uint8Array;
  /** Each has one more entry, for the end. */
  readonly offset: Int32Array;
  readonly first: Int32Array;
  /** The tokens' pixels one after the other, behind `margin` blank ones that the top rows take for neighbours. */
  readonly canvas: Uint16Array;
  readonly margin: number;
  /** The bytes after the last token: part of a packet, or a hole. */
  readonly leftOver: number;
  /** By kind: the pixels with a value of their own, and how far back a copy's source lies. */
  readonly ownValues: Int32Array;
  readonly lag: Int32Array;
  private readonly isLoose: readonly boolean[];

  /** `holes` are in order. Reading stops after `limit` pixels. */
  constructor(
    readonly codec: Codec,
    bytes: Uint8Array,
    readonly width: number,
    limit: number,
    holes: readonly Span[] = [],
  ) {
    const packets = codec.shapes;
    this.ownValues = Int32Array.of(1, 0, ...packets.map(({ values }) => Math.min(values, 2 ** 30)));
    const lags = packets.map(({ from }) => (from ? Math.max(1, from.rowsUp * width - from.columnsRight) : 0));
    this.lag = Int32Array.of(0, 0, ...lags);
    this.isLoose = packets.map(({ isLoose }) => isLoose === true);
    this.margin = 2 * width + 2;
    const pieces = unclaimed({ offset: 0, length: bytes.length }, holes);
    const bytesOf = ({ offset, length }: Span): Uint8Array => bytes.subarray(offset, offset + length);
    const sizes: number[] = [];
    let total = 0;
    for (const piece of pieces) {
      sizes.push(Math.min(limit - total, codec.unpack(bytesOf(piece), limit - total).made));
      total += sizes.at(-1)!;
    }
    const most = bytes.length + 2;
    this.kind = new Uint8Array(most);
    this.offset = new Int32Array(most);
    this.first = new Int32Array(most);
    this.canvas = new Uint16Array(this.margin + total + 1);
    pieces.forEach((piece, index) => {
      if (sizes[index]! > 0) this.read(bytesOf(piece), piece.offset, sizes[index]!);
    });
    this.leftOver = total < limit ? bytes.length - this.offset[this.length]! : 0;
  }

  get pixelCount(): number {
    return this.first[this.length]!;
  }

  count(token: number): number {
    return this.first[token + 1]! - this.first[token]!;
  }

  size(token: number): number {
    return this.offset[token + 1]! - this.offset[token]!;
  }

  /** The first token that starts at or after a pixel; `length` if there is none. */
  atPixel(pixel: number): number {
    return this.search(this.first, pixel);
  }

  atOffset(offset: number): number {
    return this.search(this.offset, offset);
  }

  /** Draws the first `count` pixels of a token at `at`; a copy takes what lies above it there. */
  paint(token: number, target: Uint16Array, at: number, count: number): void {
    const lag = this.lag[this.kind[token]!]!;
    const source = lag > 0 ? target : this.canvas;
    const from = lag > 0 ? at - lag : this.margin + this.first[token]!;
    for (let step = 0; step < count; step++) target[at + step] = source[from + step]!;
  }

  private search(starts: Int32Array, position: number): number {
    let low = 0;
    for (let high = this.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private push(kind: number, size: number, count: number): void {
    const token = this.length++;
    this.kind[token] = kind;
    this.offset[token + 1] = this.offset[token]! + size;
    this.first[token + 1] = this.first[token]! + count;
    if (this.lag[kind]! > 0) this.paint(token, this.canvas, this.margin + this.first[token]!, count);
  }

  private read(bytes: Uint8Array, offset: number, pixelCount: number): void {
    if (offset > this.offset[this.length]!) this.push(HOLE, offset - this.offset[this.length]!, 0);
    const log = new PacketLog(this.codec.kinds);
    const pixels = newPlane(this.codec, pixelCount);
    this.codec.unpack(bytes, pixelCount, pixels, log);
    this.canvas.set(pixels, this.margin + this.pixelCount);
    for (let index = 0; index < log.length; index++) {
      const packet = log.kindAt(index);
      const { length } = log.spanAt(index);
      if (this.isLoose[packet]) this.pushLiterals(length, log.countAt(index));
      else this.push(FIRST_PACKET + packet, length, log.countAt(index));
    }
  }

  private pushLiterals(bytes: number, count: number): void {
    const { offset, first } = this;
    const size = (bytes / count) | 0;
    const end = this.length + count;
    for (let token = this.length; token < end; token++) {
      offset[token + 1] = offset[token]! + size;
      first[token + 1] = first[token]! + 1;
    }
    this.length = end;
  }
}
