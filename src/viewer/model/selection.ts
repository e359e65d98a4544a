import type { Finding } from "../../core/finding.js";
import { type Node, overlaps, type Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { byteOfPixel, pixelsOfBytes } from "./literal-links.js";
import type { OpenedFile } from "./opened-file.js";
import { paletteEntryOf, paletteValueOf, presentValue } from "./palette-links.js";
import type { Picture } from "./picture-store.js";
import { PixelMarks } from "./pixel-marks.js";

/** What the user chose. `anchor` is where a range of bytes began. */
export type Target =
  | { kind: "byte"; offset: number; anchor?: number }
  | { kind: "field"; node: Node }
  | { kind: "finding"; finding: Finding }
  | { kind: "pixel"; picture: number; pixel: number }
  | { kind: "packet"; picture: number; packet: Packet }
  | { kind: "color"; picture: number; value: number };

/** A target with all that it links to, in every pane. */
export interface Selection {
  target: Target;
  spans: Span[];
  /** The byte that the hex view goes to. */
  cursor?: number;
  node?: Node;
  picture?: number;
  /** The packets behind one pixel or byte: one a plane, or the codes that share the byte. */
  packets: Packet[];
  marks?: PixelMarks;
  /** The one pixel that was chosen, or that the chosen byte makes. */
  pixel?: number;
  /** The bytes that made the pixels which a copy repeats. */
  sourceSpans: Span[];
  /** A palette index. */
  color?: number;
}

type Links = Partial<Omit<Selection, "target">>;

const spanOf = ({ offset, length }: Span): Span => ({ offset, length });

const blankMarks = ({ image }: Picture): PixelMarks => new PixelMarks(image.width, image.height);

/** Where a pixel of a copy comes from; undefined for other packets, and for a source outside the picture. */
export function sourceOfPixel({ source, first }: Packet, pixel: number): number | undefined {
  const from = source === undefined ? -1 : source + pixel - first;
  return from < 0 ? undefined : from;
}

function linkPackets(picture: Picture, packets: Packet[], pixel?: number): Links {
  const marks = blankMarks(picture);
  const sourceSpans: Span[] = [];
  for (const packet of packets) {
    marks.light(packet);
    if (packet.source !== undefined) marks.markSource({ first: packet.source, count: packet.count });
    const source = sourceOfPixel(packet, pixel ?? packet.first);
    const makers = source === undefined ? [] : picture.packets.log.atPixel(source);
    sourceSpans.push(...makers.filter(({ plane, index }) => plane === packet.plane && index !== packet.index));
  }
  return { picture: picture.index, packets, marks, pixel, spans: packets, sourceSpans: sourceSpans.map(spanOf) };
}

function linkColor(picture: Picture, color: number): Links {
  const marks = blankMarks(picture);
  for (let first = 0; first < marks.marks.length; first++) {
    if (presentValue(picture.image, first) === color) marks.light({ first, count: 1 });
  }
  return { picture: picture.index, marks, color };
}

/** The pixels that a range of bytes makes. */
function linkSpan(picture: Picture, span: Span): Links {
  const marks = blankMarks(picture);
  for (const packet of picture.packets.within(picture.packets.touching(span)))
    marks.light(pixelsOfBytes(picture, packet, span));
  // Without packets, as under zlib, all that is known is that the whole stream makes the whole picture.
  const isOpaque = picture.packets.log.length === 0 && picture.image.streams.some((stream) => overlaps(stream, span));
  if (isOpaque) marks.light({ first: 0, count: picture.image.pixels.length });
  return { picture: picture.index, marks };
}

function pictureOwning(file: OpenedFile, span: Span, shown?: number): Picture | undefined {
  const index = file.pictures.owning(span, shown);
  return index === undefined ? undefined : file.pictures.get(index);
}

function linkField(file: OpenedFile, node: Node, picture: Picture | undefined): Links {
  const color = picture && paletteValueOf(file.fields, node, picture.image);
  const pixels = picture && (color === undefined ? linkSpan(picture, node) : linkColor(picture, color));
  return { ...pixels, node, spans: [node], cursor: node.offset };
}

function linkByte(file: OpenedFile, offset: number, shown?: number): Links {
  const byte = { offset, length: 1 };
  const node = file.fields.leafAt(offset);
  const picture = pictureOwning(file, byte, shown);
  const packets = picture ? [...picture.packets.within(picture.packets.touching(byte))] : [];
  if (!picture || !packets[0]) return { ...(node && linkField(file, node, picture)), cursor: offset };
  const { first, count } = pixelsOfBytes(picture, packets[0], byte);
  const isOwnPixel = count > 0 && (count === 1 || count < packets[0].count);
  return { ...linkPackets(picture, packets, isOwnPixel ? first : undefined), node, cursor: offset };
}

function linkRange(file: OpenedFile, span: Span, shown?: number): Links {
  const picture = pictureOwning(file, span, shown);
  return { ...(picture && linkSpan(picture, span)), spans: [span] };
}

function linkFinding(file: OpenedFile, finding: Finding, shown?: number): Links {
  // A cut file's error points just past its last byte.
  const cursor = Math.min(finding.offset, file.source.bytes.length - 1);
  const span = { offset: cursor, length: finding.length || 1 };
  const bytes = { ...linkRange(file, span, shown), cursor, node: file.fields.leafAt(cursor) };
  if (!finding.pixels || finding.pixels.image >= file.pictures.infos.length) return bytes;
  const picture = file.pictures.get(finding.pixels.image);
  const marks = blankMarks(picture);
  marks.light(finding.pixels);
  return { ...bytes, picture: picture.index, marks };
}

function linkPixel(file: OpenedFile, picture: Picture, pixel: number): Links {
  const { log } = picture.packets;
  // Where a pixel is painted twice the later packet wins, so it comes first within its plane.
  const packets = log.atPixel(pixel).sort((a, b) => a.plane - b.plane || b.index - a.index);
  const links = linkPackets(picture, packets, pixel);
  const spans = log.length > 0 ? packets : picture.image.streams;
  const cursor = packets[0] ? byteOfPixel(picture, packets[0], pixel) : spans[0]?.offset;
  return { ...links, spans, cursor, node: cursor === undefined ? undefined : file.fields.leafAt(cursor) };
}

function linksOf(file: OpenedFile, target: Target, shown?: number): Links {
  switch (target.kind) {
    case "byte": {
      const { offset, anchor = offset } = target;
      if (anchor === offset) return linkByte(file, offset, shown);
      const span = { offset: Math.min(anchor, offset), length: Math.abs(offset - anchor) + 1 };
      return { ...linkRange(file, span, shown), cursor: offset, node: file.fields.leafAt(offset) };
    }
    case "field":
      return linkField(file, target.node, pictureOwning(file, target.node, shown));
    case "finding":
      return linkFinding(file, target.finding, shown);
    case "pixel":
      return linkPixel(file, file.pictures.get(target.picture), target.pixel);
    case "packet": {
      const { offset } = target.packet;
      const links = linkPackets(file.pictures.get(target.picture), [target.packet]);
      return { ...links, cursor: offset, node: file.fields.leafAt(offset) };
    }
    case "color": {
      const picture = file.pictures.get(target.picture);
      const node = paletteEntryOf(file.fields, target.value, picture.image);
      return { ...linkColor(picture, target.value), node, spans: node ? [node] : [], cursor: node?.offset };
    }
  }
}

/** Follows a target to its bytes, field, packets and pixels. `shown` is the picture on display. */
export function resolve(file: OpenedFile, target: Target, shown?: number): Selection {
  const { spans = [], cursor, ...links } = linksOf(file, target, shown);
  const size = file.source.bytes.length;
  const inFile = cursor === undefined || size === 0 ? undefined : Math.min(cursor, size - 1);
  return { packets: [], sourceSpans: [], ...links, target, spans: spans.map(spanOf), cursor: inFile };
}
