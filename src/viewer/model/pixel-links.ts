import type { PixelRange } from "../../core/finding.js";
import { overlaps, type Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { Trust } from "../../core/trust.js";
import { pixelsOfBytes } from "./literal-links.js";
import { presentValue } from "./palette-links.js";
import type { Picture } from "./picture-store.js";
import { PixelMarks } from "./pixel-marks.js";

/** The part of a selection that lies in one picture. */
export interface PixelLinks {
  picture: number;
  marks: PixelMarks;
  /** The packets behind one pixel or byte: one a plane, or the codes that share the byte. */
  packets?: Packet[];
  /** The one pixel that was chosen, or that the chosen byte makes. */
  pixel?: number;
  /** The bytes that made the pixels which a copy repeats. */
  sourceSpans?: Span[];
  /** A palette index. */
  color?: number;
}

const blankMarks = ({ image }: Picture): PixelMarks => new PixelMarks(image.width, image.height);

/** Where a pixel of a copy comes from; undefined for other packets, and for a source outside the picture. */
export function sourceOfPixel({ source, first }: Packet, pixel: number): number | undefined {
  const from = source === undefined ? -1 : source + pixel - first;
  return from < 0 ? undefined : from;
}

export function linkPackets(picture: Picture, packets: Packet[], pixel?: number): PixelLinks {
  const marks = blankMarks(picture);
  const sourceSpans: Span[] = [];
  // An alpha packet would hide the extent of the colour packet.
  for (const packet of packets.filter(({ plane }) => plane === packets[0]!.plane)) {
    marks.light(packet);
    if (packet.source !== undefined) marks.markSource({ first: packet.source, count: packet.count });
    const source = sourceOfPixel(packet, pixel ?? packet.first);
    const makers = source === undefined ? [] : picture.packets.log.atPixel(source);
    sourceSpans.push(...makers.filter(({ plane, index }) => plane === packet.plane && index !== packet.index));
  }
  return { picture: picture.index, packets, marks, pixel, sourceSpans };
}

function linkWhere(picture: Picture, isLit: (pixel: number) => boolean): PixelLinks {
  const marks = blankMarks(picture);
  for (let first = 0; first < marks.marks.length; first++) if (isLit(first)) marks.light({ first, count: 1 });
  return { picture: picture.index, marks };
}

export function linkColor(picture: Picture, color: number): PixelLinks {
  return { ...linkWhere(picture, (pixel) => presentValue(picture.image, pixel) === color), color };
}

/** The pixels that a range of bytes makes. */
export function linkSpan(picture: Picture, span: Span): PixelLinks {
  const marks = blankMarks(picture);
  for (const packet of picture.packets.within(picture.packets.touching(span)))
    marks.light(pixelsOfBytes(picture, packet, span));
  // Without packets, as under zlib, all that is known is that the whole stream makes the whole picture.
  const isOpaque = picture.packets.log.length === 0 && picture.image.streams.some((stream) => overlaps(stream, span));
  if (isOpaque) marks.light({ first: 0, count: picture.image.pixels.length });
  return { picture: picture.index, marks };
}

export function linkPixels(picture: Picture, pixels: PixelRange): PixelLinks {
  const marks = blankMarks(picture);
  marks.light(pixels);
  return { picture: picture.index, marks };
}

export const linkUntrusted = (picture: Picture): PixelLinks =>
  linkWhere(picture, (pixel) => (picture.image.trust?.[pixel] ?? Trust.trusted) !== Trust.trusted);
