import type { Span } from "./node.js";

export interface PacketKind {
  name: string;
  /** Broad classes that mean the same in every format. */
  family: "literal" | "run" | "copy" | "dictionary" | "control";
  doc: string;
}

export const Plane = { color: 0, alpha: 1 } as const;

/** One command of a pixel stream: its bytes, and the pixels it makes. */
export interface Packet extends Span {
  index: number;
  kind: PacketKind;
  plane: number;
  /** Its first pixel, as y * width + x. */
  first: number;
  count: number;
  /** For a copy, its first source pixel; negative when that lies before the picture. */
  source?: number;
  /** The pixel value of a run, or an LZW code. */
  value?: number;
  /** For a packet that is not whole bytes: its first bit in the byte at `offset` (0 is the lowest), and its width. */
  bit?: number;
  bits?: number;
}

const Column = { kind: 0, plane: 1, offset: 2, length: 3, first: 4, count: 5, value: 6, source: 7, bits: 8 } as const;
const COLUMNS = 9;
/** Stands for an absent value or source. */
export const NONE = -0x8000_0000;

/** The trace sink of a decompressor. Packets are rows of one typed array, and become objects only on request. */
export class PacketLog {
  length = 0;
  /** Added to the offsets of the packets that follow. */
  base = 0;
  /** The plane of the packets that follow. */
  plane: number = Plane.color;
  private rows = new Int32Array(COLUMNS * 64);

  constructor(readonly kinds: readonly PacketKind[]) {}

  add(kind: number, offset: number, length: number, first: number, count: number, value = NONE, source = NONE): void {
    const at = this.length++ * COLUMNS;
    if (at === this.rows.length) {
      const grown = new Int32Array(at * 2);
      grown.set(this.rows);
      this.rows = grown;
    }
    const rows = this.rows;
    rows[at + Column.kind] = kind;
    rows[at + Column.plane] = this.plane;
    rows[at + Column.offset] = this.base + offset;
    rows[at + Column.length] = length;
    rows[at + Column.first] = first;
    rows[at + Column.count] = count;
    rows[at + Column.value] = value;
    rows[at + Column.source] = source;
  }

  /** Adds a packet that starts `bitPosition` bits after `base`. */
  addBits(kind: number, bitPosition: number, bits: number, first: number, count: number, value = NONE): void {
    const bit = bitPosition % 8;
    this.add(kind, (bitPosition - bit) / 8, (bit + bits + 7) >> 3, first, count, value);
    this.rows[(this.length - 1) * COLUMNS + Column.bits] = (bits << 3) | bit;
  }

  /** A packet's bytes, without the cost of making the packet. */
  spanAt(index: number): Span {
    const at = index * COLUMNS;
    return { offset: this.rows[at + Column.offset]! >>> 0, length: this.rows[at + Column.length]! };
  }

  /** A packet's place in `kinds`. */
  kindAt(index: number): number {
    return this.rows[index * COLUMNS + Column.kind]!;
  }

  countAt(index: number): number {
    return this.rows[index * COLUMNS + Column.count]!;
  }

  at(index: number): Packet {
    const rows = this.rows;
    const at = index * COLUMNS;
    const packet: Packet = {
      index,
      kind: this.kinds[rows[at + Column.kind]!]!,
      plane: rows[at + Column.plane]!,
      offset: rows[at + Column.offset]! >>> 0,
      length: rows[at + Column.length]!,
      first: rows[at + Column.first]! >>> 0,
      count: rows[at + Column.count]!,
    };
    const bits = rows[at + Column.bits]!;
    if (rows[at + Column.value] !== NONE) packet.value = rows[at + Column.value]!;
    if (rows[at + Column.source] !== NONE) packet.source = rows[at + Column.source]!;
    if (bits !== 0) {
      packet.bit = bits & 7;
      packet.bits = bits >> 3;
    }
    return packet;
  }

  *[Symbol.iterator](): Generator<Packet> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  /** The packets that a byte is part of: several, where codes are not whole bytes. */
  atOffset(offset: number): Packet[] {
    return this.covering(offset, Column.offset, Column.length);
  }

  /** The packets that make a pixel: one a plane, as a rule. */
  atPixel(pixel: number): Packet[] {
    return this.covering(pixel, Column.first, Column.count);
  }

  private covering(position: number, startColumn: number, lengthColumn: number): Packet[] {
    const found: Packet[] = [];
    for (let index = 0, at = 0; index < this.length; index++, at += COLUMNS) {
      const start = this.rows[at + startColumn]! >>> 0;
      if (position >= start && position < start + this.rows[at + lengthColumn]!) found.push(this.at(index));
    }
    return found;
  }
}
