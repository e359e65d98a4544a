import type { Finding } from "../../core/finding.js";
import type { Node, Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { byteOfPixel, pixelsOfBytes } from "./literal-links.js";
import type { OpenedFile } from "./opened-file.js";
import { paletteEntryOf, paletteValueOf } from "./palette-links.js";
import type { Picture } from "./picture-store.js";
import { linkColor, linkPackets, linkPixels, linkSpan, linkUntrusted, type PixelLinks } from "./pixel-links.js";

/** What the user chose. `anchor` is where a range of bytes began. */
export type Target =
  | { kind: "byte"; offset: number; anchor?: number }
  | { kind: "field"; node: Node }
  | { kind: "finding"; finding: Finding }
  | { kind: "pixel"; picture: number; pixel: number }
  | { kind: "packet"; picture: number; packet: Packet }
  | { kind: "color"; picture: number; value: number };

/** A target with all that it links to, in every pane. */
export interface Selection extends Partial<PixelLinks> {
  target: Target;
  spans: Span[];
  /** The byte that the hex view goes to. */
  cursor?: number;
  node?: Node;
  packets: Packet[];
}

type Links = Partial<Omit<Selection, "target">>;

const spanOf = ({ offset, length }: Span): Span => ({ offset, length });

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
  return {
    ...linkPackets(picture, packets, isOwnPixel ? first : undefined),
    node: streamFieldAt(file, picture, offset),
    cursor: offset,
  };
}

function linkRange(file: OpenedFile, span: Span, shown?: number): Links {
  const picture = pictureOwning(file, span, shown);
  return { ...(picture && linkSpan(picture, span)), spans: [span] };
}

/** For a finding that names no pixels: those of its bytes or its field, or else all that the only error left in doubt. */
function pixelsAround(file: OpenedFile, picture: Picture, span: Span, node: Node | undefined, finding: Finding): Links {
  const direct = linkSpan(picture, span);
  if (direct.marks.litCount > 0) return direct;
  const errors = file.damage.overlapping(picture.image).filter(({ severity }) => severity === "error");
  if (finding.severity === "error" && errors.length === 1) return linkUntrusted(picture);
  const color = node && paletteValueOf(file.fields, node, picture.image);
  return color === undefined ? direct : linkColor(picture, color);
}

function linkFinding(file: OpenedFile, finding: Finding, shown?: number): Links {
  // A cut file's error points just past its last byte.
  const cursor = Math.min(finding.offset, file.source.bytes.length - 1);
  const span = { offset: cursor, length: finding.length || 1 };
  const bytes = { spans: [span], cursor, node: file.fields.leafAt(cursor) };
  const { pixels } = finding;
  if (pixels && pixels.image < file.pictures.infos.length)
    return { ...bytes, ...linkPixels(file.pictures.get(pixels.image), pixels) };
  const picture = pictureOwning(file, span, shown);
  return { ...bytes, ...(picture && pixelsAround(file, picture, span, bytes.node, finding)) };
}

/** Where damage makes a stream run through other fields, its packets still belong to the stream's own. */
function streamFieldAt({ fields }: OpenedFile, { image }: Picture, offset: number): Node | undefined {
  const leaves = fields.leaves.at(offset);
  return (leaves.findLast((leaf) => image.streams.some((stream) => stream.offset === leaf.offset)) ?? leaves[0])?.node;
}

function linkPixel(file: OpenedFile, picture: Picture, pixel: number): Links {
  const { log } = picture.packets;
  // Where a pixel is painted twice the later packet wins, so it comes first within its plane.
  const packets = log.atPixel(pixel).sort((a, b) => a.plane - b.plane || b.index - a.index);
  const links = linkPackets(picture, packets, pixel);
  const spans = log.length > 0 ? packets : picture.image.streams;
  const cursor = packets[0] ? byteOfPixel(picture, packets[0], pixel) : spans[0]?.offset;
  return { ...links, spans, cursor, node: cursor === undefined ? undefined : streamFieldAt(file, picture, cursor) };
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
      const picture = file.pictures.get(target.picture);
      return { ...linkPackets(picture, [target.packet]), cursor: offset, node: streamFieldAt(file, picture, offset) };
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
  const { packets = [], spans = packets, cursor, ...links } = linksOf(file, target, shown);
  const size = file.source.bytes.length;
  const inFile = cursor === undefined || size === 0 ? undefined : Math.min(cursor, size - 1);
  return { ...links, target, packets, spans: spans.map(spanOf), cursor: inFile };
}
