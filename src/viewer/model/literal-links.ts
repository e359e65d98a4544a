import type { PixelRange } from "../../core/finding.js";
import { endOf, type Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";

const WHOLE_PIXEL_SIZES = [1, 2, 4, 8, 16, 24, 32];

/** The bits of each pixel, for a packet that is nothing but pixel values in a row. */
function bitsPerPixel({ kind, length, count, bits }: Packet): number | undefined {
  if (kind.family !== "literal" || count < 2) return undefined;
  const fitting = WHOLE_PIXEL_SIZES.filter((size) =>
    bits === undefined ? Math.ceil((count * size) / 8) === length : count * size === bits,
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** The byte of a packet that holds one of its pixels; for a run or a copy, the first. */
export function byteOfPixel(packet: Packet, pixel: number): number {
  return packet.offset + Math.floor(((packet.bit ?? 0) + (pixel - packet.first) * (bitsPerPixel(packet) ?? 0)) / 8);
}

/** The pixels of a packet that some of its bytes make; for a run or a copy, all. */
export function pixelsOfBytes(packet: Packet, span: Span): PixelRange {
  const size = bitsPerPixel(packet);
  if (size === undefined) return packet;
  const pixelAt = (offset: number): number => ((offset - packet.offset) * 8 - (packet.bit ?? 0)) / size;
  const skipped = Math.max(0, Math.floor(pixelAt(span.offset)));
  const end = Math.min(packet.count, Math.ceil(pixelAt(endOf(span))));
  return { first: packet.first + skipped, count: end - skipped };
}
