import { toHex } from "../../core/bytes.js";
import { unclaimed } from "../../core/gaps.js";
import type { PixelArray } from "../../core/image.js";
import type { Span } from "../../core/node.js";
import type { PacketLog } from "../../core/packets.js";
import { PALETTE_SIZE, type PmsHeader } from "./header.js";
import type { PmsMeta, SectionName } from "./meta.js";
import type { Unpacked } from "./stream-result.js";
import { unpackPms8 } from "./unpack8.js";
import { unpackPms16 } from "./unpack16.js";

/** A part of the file as it was found. Its span counts from the picture's first byte, and is clipped to the data. */
export interface Section extends Span {
  name: SectionName;
  /** The data ends before the section does, or even before it starts. */
  isCut: boolean;
  unpacked?: Unpacked;
}

export type SectionLayout = Pick<PmsHeader, "width" | "height" | "starts">;

export interface StreamSection extends Section {
  unpacked: Unpacked;
}

export function unpackSection(
  name: "pixel_data" | "alpha_data",
  bytes: Uint8Array,
  { width, height, starts }: SectionLayout,
  pixels: PixelArray,
  log?: PacketLog,
): StreamSection {
  const offset = starts[name] ?? 0;
  const stream = bytes.subarray(offset);
  const unpacked =
    pixels instanceof Uint16Array
      ? unpackPms16(stream, width, height, pixels, log)
      : unpackPms8(stream, width, height, pixels as Uint8Array, log);
  const isCut = unpacked.made < width * height;
  return { name, offset, length: isCut ? stream.length : unpacked.consumed, isCut, unpacked };
}

/** The palette and the comment, where the header has them. */
export function plainSections(bytes: Uint8Array, { starts: { palette, comment } }: SectionLayout): Section[] {
  const sections: Section[] = [];
  const add = (name: SectionName, offset: number, needed: number): void => {
    const length = Math.max(0, Math.min(needed, bytes.length - offset));
    sections.push({ name, offset, length, isCut: length < needed });
  };
  if (palette !== undefined) add("palette", palette, PALETTE_SIZE);
  if (comment !== undefined) {
    const terminator = bytes.indexOf(0, comment);
    add("comment", comment, terminator < 0 ? Number.POSITIVE_INFINITY : terminator + 1 - comment);
  }
  return sections;
}

export function contentOf(bytes: Uint8Array, { offset, length }: Span): Uint8Array {
  return bytes.subarray(offset, offset + length);
}

export function gapsBetween(sections: readonly Section[], header: PmsHeader, size: number): Span[] {
  return unclaimed({ offset: header.length, length: size - header.length }, sections);
}

export function layoutOf(bytes: Uint8Array, sections: readonly Section[], gaps: readonly Span[]): PmsMeta["layout"] {
  const parts: (Section | Span)[] = [...sections, ...gaps];
  parts.sort((a, b) => a.offset - b.offset);
  return parts.map((part) => ("name" in part ? part.name : { gap: toHex(contentOf(bytes, part)) }));
}
