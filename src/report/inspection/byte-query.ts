import { UsageError } from "../../core/errors.js";
import type { DecodedImage } from "../../core/image.js";
import { contains, endOf, type Node, pathAt } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { printable } from "../../core/printable.js";
import { hex, pixelName, plural } from "../../core/wording.js";
import { indented } from "../text-layout.js";
import { meaningText, valueText } from "./field-text.js";
import type { Inspection, Screen } from "./inspection.js";
import { packetJson, packetText } from "./packet-list.js";

interface ByteAnswer {
  path: string;
  /** From the outside in. */
  nodes: Node[];
  packets: { packet: Packet; image: DecodedImage }[];
}

function answer({ bytes, result }: Inspection, offset: number): ByteAnswer {
  if (offset >= bytes.length)
    throw new UsageError(`byte ${offset} is past the end: the file has ${plural(bytes.length, "byte")}`);
  const nodes = pathAt(result.tree, offset) ?? [];
  const packets = result.images
    .filter((image) => contains(image, offset))
    .flatMap((image) => (image.packets?.atOffset(offset) ?? []).map((packet) => ({ packet, image })));
  return { path: nodes.map(({ name }) => name).join("."), nodes, packets };
}

/** In a stretch of literals, each pixel has bytes of its own. */
export function bytesAPixel({ kind, length, count, bits }: Packet): number | undefined {
  return kind.family === "literal" && bits === undefined && count > 1 && length % count === 0
    ? length / count
    : undefined;
}

function ownPixel(packet: Packet, offset: number): number | undefined {
  const size = bytesAPixel(packet);
  return size === undefined ? undefined : packet.first + Math.floor((offset - packet.offset) / size);
}

export function byteJson(inspection: Inspection, offset: number): object {
  const { path, nodes, packets } = answer(inspection, offset);
  return {
    offset,
    byte: inspection.bytes[offset],
    path,
    field: { ...nodes.at(-1), children: undefined },
    packets: packets.map(({ packet, image }) => packetJson(packet, image, inspection.bytes)),
  };
}

/** What one byte is, and which pixels come of it. */
export function* byteLines(inspection: Inspection, offset: number, { colors, columns }: Screen): Generator<string> {
  const { path, nodes, packets } = answer(inspection, offset);
  const field = nodes.at(-1) ?? inspection.result.tree;
  yield colors.bold(`byte ${offset} (0x${hex(offset, 1)}) is ${hex(inspection.bytes[offset]!)}`);
  const range = field.length === 1 ? "" : `, bytes ${field.offset} to ${endOf(field) - 1}`;
  yield* indented(
    `field ${printable(path)}${field.value === undefined ? "" : ` = ${valueText(field)}`}${range}`,
    "  ",
    columns,
  );
  if (field.doc || field.meaning) yield* indented(meaningText(field), "    ", columns).map(colors.dim);
  const parent = nodes.at(-2);
  if (parent?.value !== undefined)
    yield* indented(`part of ${printable(path.replace(/\.[^.]*$/, ""))} = ${valueText(parent)}`, "  ", columns);
  for (const { packet, image } of packets) {
    const pixel = ownPixel(packet, offset);
    yield* indented(packetText(packet, image, inspection.bytes), "  ", columns);
    yield* indented(packet.kind.doc, "    ", columns).map(colors.dim);
    if (pixel !== undefined) yield `  this byte belongs to pixel ${pixelName(pixel, image.width)}`;
  }
}
