import { toHex } from "../../core/bytes.js";
import type { DecodedImage } from "../../core/image.js";
import { overlaps, type Span } from "../../core/node.js";
import { type Packet, Plane } from "../../core/packets.js";
import { printable } from "../../core/printable.js";
import { hex, pixelName, plural } from "../../core/wording.js";
import { bytesText } from "./field-text.js";
import type { Inspection, Screen } from "./inspection.js";

const DATA_WIDTH = 18;

/** A code's bits, highest first, or else the packet's first bytes. */
function dataText(bytes: Uint8Array, packet: Packet): string {
  if (packet.bits === undefined || packet.bits > DATA_WIDTH) return bytesText(bytes, packet, DATA_WIDTH);
  const around = bytes
    .subarray(packet.offset, packet.offset + packet.length)
    .reduceRight((sum, byte) => sum * 256 + byte, 0);
  return ((around >>> (packet.bit ?? 0)) & ((1 << packet.bits) - 1)).toString(2).padStart(packet.bits, "0");
}

const offsetText = ({ offset, bit }: Packet): string => (bit === undefined ? String(offset) : `${offset}.${bit}`);

/** What a packet puts into its pixels. */
function detailText({ source, value, kind, plane, bits }: Packet, image: DecodedImage): string {
  const parts = plane === Plane.alpha ? ["alpha"] : [];
  if (source !== undefined) parts.push(source < 0 ? "from outside" : `from ${pixelName(source, image.width)}`);
  if (value !== undefined && (bits !== undefined || kind.family === "dictionary")) parts.push(`code ${value}`);
  else if (value !== undefined)
    parts.push(`value ${plane === Plane.alpha || image.model === "indexed" ? value : hex(value, 4)}`);
  return parts.join(", ");
}

/** One packet in a sentence. */
export function packetText(packet: Packet, image: DecodedImage, bytes: Uint8Array): string {
  const { first, count } = packet;
  const size = packet.bits === undefined ? plural(packet.length, "byte") : plural(packet.bits, "bit");
  const last = count > 1 ? ` to ${pixelName(first + count - 1, image.width)}` : "";
  const pixels = count === 0 ? "no pixel" : `${plural(count, "pixel")}, ${pixelName(first, image.width)}${last}`;
  const detail = detailText(packet, image);
  return `${packet.kind.name} at byte ${offsetText(packet)}, ${size} (${dataText(bytes, packet)}), makes ${pixels}${detail && `; ${detail}`}`;
}

export function packetJson(
  { kind, plane, first, index, ...packet }: Packet,
  image: DecodedImage,
  bytes: Uint8Array,
): object {
  const data = toHex(bytes.subarray(packet.offset, packet.offset + packet.length));
  const place = { x: first % image.width, y: Math.floor(first / image.width) };
  return {
    image: image.offset,
    index,
    kind: kind.name,
    plane: plane === Plane.alpha ? "alpha" : "color",
    ...place,
    ...packet,
    bytes: data,
  };
}

export function* packetsWithin(image: DecodedImage, span: Span): Generator<Packet> {
  for (const packet of image.packets ?? []) if (overlaps(packet, span)) yield packet;
}

export function* packetList({ bytes, selection }: Inspection, { colors }: Screen): Generator<string> {
  const line = (offset: string, data: string, kind: string, first: string, count: string, detail: string): string =>
    `${offset.padStart(8)} ${data.padEnd(DATA_WIDTH)} ${kind.padEnd(16)} ${first.padEnd(9)} ${count.padStart(6)} ${detail}`.trimEnd();
  for (const image of selection.images) {
    if (selection.images.length > 1) yield colors.bold(`${printable(image.name ?? "picture")} at byte ${image.offset}`);
    yield colors.bold(line("offset", "bytes or bits", "packet", "first x,y", "pixels", "what"));
    for (const packet of packetsWithin(image, selection.node)) {
      const first = packet.count === 0 ? "" : pixelName(packet.first, image.width);
      yield line(
        offsetText(packet),
        dataText(bytes, packet),
        packet.kind.name,
        first,
        String(packet.count),
        detailText(packet, image),
      );
    }
  }
}
