import * as v from "valibot";
import { hexBytes, unsigned } from "../../core/meta.js";
import { COLOR_MODE_NAMES } from "./color-modes.js";
import { DEPTHS } from "./layout.js";

export const GARMIN_BITMAP = "garmin-bitmap";

export interface LzwMeta {
  maxWidth: number;
  /** In hex. */
  byteMap: string;
  endCode: boolean;
  /** The alpha map follows the stream instead of being part of it. */
  rawAlpha: boolean;
}

/** How a block stores its pixel values. */
export interface Storage {
  bpp: number;
  stride: number;
  flags: number;
  /** Present under the API 1 header. */
  paddedWidth?: number;
  map: number[];
  /** The byte that pads rows, if not the compiler's. */
  padding?: number;
  /** The size field is 4 too large, as API 2.2 writes it. */
  sizeExcess?: boolean;
  lzw?: LzwMeta;
  /** Bytes after the block, in hex. */
  trailer?: string;
}

export interface GarminMeta extends Storage {
  colorMode: string;
  /** The width that the stride was for. */
  width: number;
}

export const garminMetaSchema: v.GenericSchema<GarminMeta> = v.object({
  colorMode: v.picklist(COLOR_MODE_NAMES),
  width: unsigned(16),
  bpp: v.picklist(DEPTHS),
  stride: unsigned(16),
  flags: unsigned(16),
  paddedWidth: v.optional(unsigned(16)),
  map: v.pipe(v.array(unsigned(32)), v.maxLength(0xffff)),
  padding: v.optional(unsigned(8)),
  sizeExcess: v.optional(v.boolean()),
  lzw: v.optional(
    v.object({ maxWidth: unsigned(8), byteMap: hexBytes(256), endCode: v.boolean(), rawAlpha: v.boolean() }),
  ),
  trailer: v.optional(hexBytes()),
});

/** Checked apart from the rest, because a decoded picture works its spellings out when they are first read. */
export const spellingsSchema: v.GenericSchema<{ spellings?: string }> = v.object({ spellings: v.optional(hexBytes()) });
