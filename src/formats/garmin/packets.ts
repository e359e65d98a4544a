import { type PacketKind, type PacketLog, Plane } from "../../core/packets.js";
import { alphaStart, alphasWithin, colorsWithin, hasAlphaMap, type Layout, rowBytes, rowsStart } from "./layout.js";
import type { CodeSink } from "./lzw/expand.js";

export const GARMIN_PACKETS: readonly PacketKind[] = [
  { name: "row", family: "literal", doc: "The pixels of one row, as they are." },
  { name: "padding", family: "control", doc: "Fills a row up to the stride." },
  { name: "alpha row", family: "literal", doc: "One byte a pixel, from 0 (opaque) to 128 (clear)." },
  { name: "byte", family: "dictionary", doc: "An LZW code for one byte of the byte map." },
  { name: "reset, byte", family: "dictionary", doc: "The first LZW code after the dictionary is emptied." },
  { name: "string", family: "dictionary", doc: "An LZW code for an earlier code's bytes and the byte after them." },
  { name: "end", family: "control", doc: "The LZW code that ends the stream." },
];
export const GarminPacket = { row: 0, padding: 1, alphaRow: 2, byte: 3, reset: 4, string: 5, end: 6 } as const;

/** Logs the rows of a raw body that starts at the log's base and has `length` bytes. */
export function logRows(log: PacketLog, layout: Layout, length: number): void {
  const { width, height, stride } = layout;
  const used = rowBytes(layout);
  const made = colorsWithin(layout, length);
  for (let y = 0, at = rowsStart(layout); y < height && at < length; y++, at += stride) {
    log.add(GarminPacket.row, at, Math.min(used, length - at), y * width, Math.min(width, made - y * width));
    const padding = Math.min(stride, length - at) - used;
    if (padding > 0) log.add(GarminPacket.padding, at + used, padding, (y + 1) * width, 0);
  }
}

/** Logs the first `count` bytes of a raw alpha map at `offset` from the log's base. */
export function logAlphaRows(log: PacketLog, { width }: Layout, offset: number, count: number): void {
  log.plane = Plane.alpha;
  for (let first = 0; first < count; first += width) {
    const length = Math.min(width, count - first);
    log.add(GarminPacket.alphaRow, offset + first, length, first, length);
  }
}

/**
 * Logs each code with the pixels that its bytes are part of: none for the transform map and for padding. The one
 * code that may reach from the rows into the alpha map is logged in both planes.
 */
export function codeLogger(log: PacketLog, layout: Layout, endCode: number): CodeSink {
  const alphaFrom = hasAlphaMap(layout) ? alphaStart(layout) : Number.POSITIVE_INFINITY;
  return (bit, width, index, code, start, length) => {
    const afterReset = index === 0 && bit > 0;
    const kind = code > endCode ? GarminPacket.string : afterReset ? GarminPacket.reset : GarminPacket.byte;
    if (start < alphaFrom) {
      const first = colorsWithin(layout, start);
      log.addBits(kind, bit, width, first, colorsWithin(layout, start + length, Math.ceil) - first, code);
    }
    if (start + length > alphaFrom) {
      const first = alphasWithin(layout, start);
      log.plane = Plane.alpha;
      log.addBits(kind, bit, width, first, alphasWithin(layout, start + length) - first, code);
    }
  };
}
