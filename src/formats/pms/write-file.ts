import { ByteWriter } from "../../core/byte-writer.js";
import { concatBytes, fromHex } from "../../core/bytes.js";
import type { Depth } from "./commands.js";
import { HEADER_SIZE, SIGNATURE } from "./header.js";
import type { PmsMeta, SectionName, StandardHeader } from "./meta.js";
import { probeSystem2, SYSTEM2_HEADER_SIZE, SYSTEM2_SCREEN } from "./system2.js";

export interface PmsParts {
  depth: Depth;
  width: number;
  height: number;
  /** In the order that they take when the metadata gives none. */
  sections: Map<SectionName, Uint8Array>;
}

export function plainHeader(alphaDepth: number): StandardHeader {
  return { version: 1, size: HEADER_SIZE[1], alphaDepth, spriteFlag: 0, reserved: [0, 0, 0] };
}

/** The sections in the order of the layout, with its gaps; those that it does not name come last. */
function arrange(
  { sections }: PmsParts,
  layout: PmsMeta["layout"],
  start: number,
): { body: Uint8Array[]; offsets: Map<SectionName, number> } {
  const body: Uint8Array[] = [];
  const offsets = new Map<SectionName, number>();
  let offset = start;
  for (const part of [...layout, ...sections.keys()]) {
    const bytes = typeof part === "string" ? !offsets.has(part) && sections.get(part) : fromHex(part.gap);
    if (!bytes) continue;
    if (typeof part === "string") offsets.set(part, offset);
    body.push(bytes);
    offset += bytes.length;
  }
  return { body, offsets };
}

function writeStandard(parts: PmsParts, meta: PmsMeta, header: StandardHeader): Uint8Array {
  const { version, alphaDepth, spriteFlag, reserved } = header;
  const timestamp = version >= 2 ? header.timestamp : undefined;
  const fieldsSize = HEADER_SIZE[timestamp ? 2 : 1];
  const { body, offsets } = arrange(parts, meta.layout, fieldsSize);
  const announcesTimestamp = version >= 2 && header.size >= HEADER_SIZE[2];
  const sizeFits =
    header.size >= fieldsSize &&
    header.size <= Math.min(...offsets.values()) &&
    announcesTimestamp === Boolean(timestamp);
  const out = new ByteWriter(fieldsSize)
    .bytes(SIGNATURE)
    .u16le(version)
    .u16le(sizeFits ? header.size : fieldsSize);
  out.u8(parts.depth).u8(alphaDepth).u8(spriteFlag).u8(reserved[0]).u16le(meta.bankMask).u32le(reserved[1]);
  out.u32le(meta.x).u32le(meta.y).u32le(parts.width).u32le(parts.height);
  for (const name of ["pixel_data", parts.depth === 8 ? "palette" : "alpha_data", "comment"] as const) {
    out.u32le(offsets.get(name) ?? 0);
  }
  out.u32le(reserved[2]);
  if (timestamp) out.u32le(timestamp.low).u32le(timestamp.high).bytes(fromHex(timestamp.reserved));
  return concatBytes([out.finish(), ...body]);
}

function writeSystem2(parts: PmsParts, { x, y, bankMask, layout }: PmsMeta, flag: number): Uint8Array {
  const out = new ByteWriter(SYSTEM2_HEADER_SIZE).u16le(x).u16le(y);
  out
    .u16le(x + parts.width - 1)
    .u16le(y + parts.height - 1)
    .u16le(flag)
    .u16le(bankMask);
  const trailer = layout.filter((part) => typeof part !== "string");
  const header = out.zeros(SYSTEM2_HEADER_SIZE - out.length).finish();
  const fileWith = (extra: PmsMeta["layout"]): Uint8Array =>
    concatBytes([header, ...arrange(parts, ["palette", "pixel_data", ...extra], SYSTEM2_HEADER_SIZE).body]);
  const file = fileWith(trailer);
  // With no signature, a tiny picture is known only by its stream ending where the file does.
  return trailer.length === 0 || probeSystem2(file) ? file : fileWith([]);
}

/** A picture that no longer fits the System 2 header gets the standard one. */
export function writePmsFile(parts: PmsParts, meta: PmsMeta): Uint8Array {
  if (!("system2Flag" in meta.header)) return writeStandard(parts, meta, meta.header);
  const fitsScreen = meta.x + parts.width <= SYSTEM2_SCREEN.width && meta.y + parts.height <= SYSTEM2_SCREEN.height;
  const fits = fitsScreen && parts.depth === 8 && !parts.sections.has("comment");
  return fits ? writeSystem2(parts, meta, meta.header.system2Flag) : writeStandard(parts, meta, plainHeader(0));
}
