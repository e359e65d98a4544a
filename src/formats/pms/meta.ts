import * as v from "valibot";
import { hexBytes, unsigned } from "../../core/meta.js";
import type { FileTime } from "./file-time.js";

export type SectionName = "palette" | "pixel_data" | "alpha_data" | "comment";

export interface StandardHeader {
  version: number;
  size: number;
  alphaDepth: number;
  spriteFlag: number;
  reserved: [number, number, number];
  timestamp?: FileTime & { reserved: string };
}

export interface PmsMeta {
  x: number;
  y: number;
  bankMask: number;
  header: StandardHeader | { system2Flag: number };
  /** In hex, without its terminator. */
  comment?: string;
  /** What follows the header, in file order; gaps are in hex. */
  layout: (SectionName | { gap: string })[];
}

export const pmsMetaSchema: v.GenericSchema<PmsMeta> = v.object({
  x: unsigned(31),
  y: unsigned(31),
  bankMask: unsigned(16),
  header: v.union([
    v.object({
      version: unsigned(16),
      size: unsigned(16),
      alphaDepth: unsigned(8),
      spriteFlag: unsigned(8),
      reserved: v.tuple([unsigned(8), unsigned(32), unsigned(32)]),
      timestamp: v.optional(
        v.object({ low: unsigned(32), high: unsigned(32), reserved: v.pipe(hexBytes(), v.length(16)) }),
      ),
    }),
    v.object({ system2Flag: unsigned(1) }),
  ]),
  comment: v.optional(hexBytes()),
  layout: v.array(
    v.union([v.picklist(["palette", "pixel_data", "alpha_data", "comment"]), v.object({ gap: hexBytes() })]),
  ),
});
