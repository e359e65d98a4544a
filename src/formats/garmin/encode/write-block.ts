import { ByteWriter } from "../../../core/byte-writer.js";
import { fromHex } from "../../../core/bytes.js";
import type { PixelArray } from "../../../core/image.js";
import {
  alphaStart,
  bodySize,
  HEADER_SIZE,
  hasAlphaMap,
  isCompressed,
  type Layout,
  MAP_ENTRY_SIZE,
  NO_PADDED_WIDTH,
  paddingFill,
  SIGNATURE,
  SIZE_EXCESS,
  SIZE_FIELD_END,
} from "../layout.js";
import { codeBookFor, compressLzw } from "../lzw/compress.js";
import type { Storage } from "../meta.js";
import { packRows, storedFromAlpha } from "../rows.js";

/** Pixel values that are ready to be stored. */
export interface Values {
  pixels: PixelArray;
  /** 255 is opaque. Needed when the flags announce an alpha map. */
  alpha?: Uint8Array;
}

export interface Block extends Storage, Values {
  width: number;
  height: number;
}

function packBody({ map, pixels, alpha, padding }: Block, layout: Layout): Uint8Array {
  const body = new Uint8Array(bodySize(layout));
  const view = new DataView(body.buffer);
  for (const [index, entry] of map.entries()) view.setUint32(index * MAP_ENTRY_SIZE, entry);
  packRows(pixels, layout, padding ?? paddingFill(layout), body);
  if (alpha && hasAlphaMap(layout)) body.set(alpha.map(storedFromAlpha), alphaStart(layout));
  return body;
}

function compressBody(body: Uint8Array, layout: Layout, { lzw, trailer }: Block): Uint8Array {
  const inside = lzw?.rawAlpha ? body.subarray(0, alphaStart(layout)) : body;
  const book = codeBookFor(inside, lzw && { maxWidth: lzw.maxWidth, byteMap: fromHex(lzw.byteMap) });
  const out = new ByteWriter(1024 + (body.length >> 2));
  // Without the end code, a reader could not be sure where a raw alpha map or trailing bytes start.
  compressLzw(inside, book, out, lzw?.endCode !== false || hasAlphaMap(layout) || Boolean(trailer));
  return out.bytes(body.subarray(inside.length)).finish();
}

/** The header for a body of `storedSize` bytes. */
export function writeHeader(layout: Layout, storedSize: number, out = new ByteWriter(HEADER_SIZE)): ByteWriter {
  const { width, height, paddedWidth } = layout;
  out.bytes(SIGNATURE).u32be(HEADER_SIZE - SIZE_FIELD_END + storedSize);
  out.u16be(width).u16be(height);
  out.u16be(paddedWidth ?? NO_PADDED_WIDTH).u16be(paddedWidth === undefined ? layout.flags : height);
  return out.u16be(layout.stride).u8(layout.bpp).u16be(layout.mapEntries);
}

export function writeBlock(block: Block): Uint8Array {
  const layout: Layout = { ...block, mapEntries: block.map.length };
  const body = packBody(block, layout);
  const stored = isCompressed(layout) ? compressBody(body, layout, block) : body;
  const excess = block.sizeExcess && hasAlphaMap(layout) && (block.lzw?.endCode ?? true) ? SIZE_EXCESS : 0;
  const out = writeHeader(layout, stored.length + excess, new ByteWriter(HEADER_SIZE + stored.length));
  return out
    .bytes(stored)
    .bytes(fromHex(block.trailer ?? ""))
    .finish();
}
