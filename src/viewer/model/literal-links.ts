import type { PixelRange } from "../../core/finding.js";
import { endOf, type Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import type { Picture } from "./picture-store.js";

const PIXEL_SIZES = [1, 2, 4, 8, 16];

/** The bits of each pixel, for a packet that is nothing but pixel values in a row. */
function bitsPerPixel({ bytes, image }: Picture, packet: Packet): number | undefined {
  const { kind, offset, length, first, count, bits } = packet;
  if (kind.family !== "literal" || count < 2 || bits !== undefined) return undefined;
  const [size, other] = PIXEL_SIZES.filter((candidate) => Math.ceil((count * candidate) / 8) === length);
  // An opcode and short pixels can add up to two bytes a pixel as well.
  const hasOpcode = size === 16 && (bytes[offset]! | (bytes[offset + 1]! << 8)) !== image.pixels[first];
  return other === undefined && !hasOpcode ? size : undefined;
}

/** The byte of a packet that holds one of its pixels; for a run or a copy, the first. */
export function byteOfPixel(picture: Picture, packet: Packet, pixel: number): number {
  return packet.offset + Math.floor(((pixel - packet.first) * (bitsPerPixel(picture, packet) ?? 0)) / 8);
}

/** The pixels of a packet that some of its bytes make; for a run or a copy, all. */
export function pixelsOfBytes(picture: Picture, packet: Packet, span: Span): PixelRange {
  const isWhole = span.offset <= packet.offset && endOf(span) >= endOf(packet);
  const size = isWhole ? undefined : bitsPerPixel(picture, packet);
  if (size === undefined) return packet;
  const pixelAt = (offset: number): number => ((offset - packet.offset) * 8) / size;
  const skipped = Math.max(0, Math.floor(pixelAt(span.offset)));
  const end = Math.min(packet.count, Math.ceil(pixelAt(endOf(span))));
  return { first: packet.first + skipped, count: end - skipped };
}
