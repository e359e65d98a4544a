import type { PacketKind } from "../../core/packets.js";

export type Depth = 8 | 16;

/** An enum, because the bundler turns its members into literals, which the decompressors need. */
export enum Opcode {
  escape = 0xf8,
  group = 0xf9,
  aboveRight = 0xfa,
  aboveLeft = 0xfb,
  pairRun = 0xfc,
  run = 0xfd,
  twoAbove = 0xfe,
  above = 0xff,
}

/** The bits that the pixels of a PMS16 group share. */
export const GROUP_MASK = 0xe61c;

/** A count byte of 0 stands for this many pixels (pairs, for a pair run). */
export const LEAST_COUNT = {
  8: { copy: 3, run: 4, pairs: 3 },
  16: { copy: 2, run: 3, pairs: 2 },
} as const;

/** An opcode's packet kind is its distance from F8; literals come last. */
export const LITERALS = 8;

export const PMS_PACKETS: readonly PacketKind[] = [
  { name: "escape", family: "literal", doc: "F8 (in 8-bit data also F9 to FB), then one pixel of any value." },
  { name: "group", family: "literal", doc: "F9, a count, the shared top bits, then one byte of low bits a pixel." },
  { name: "copy above-right", family: "copy", doc: "FA: one pixel from the row above, a column to the right." },
  { name: "copy above-left", family: "copy", doc: "FB: one pixel from the row above, a column to the left." },
  { name: "pair run", family: "run", doc: "FC, a count, then two pixels that alternate." },
  { name: "run", family: "run", doc: "FD, a count, then the pixel to repeat." },
  { name: "copy two above", family: "copy", doc: "FE and a count: pixels from two rows above." },
  { name: "copy above", family: "copy", doc: "FF and a count: pixels from the row above." },
  { name: "literals", family: "literal", doc: "Pixels as they are; the first byte of each is below F8." },
];
