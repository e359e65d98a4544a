import * as v from "valibot";
import { hexBytes, unsigned } from "../../core/meta.js";

export type PkmField =
  | { comment: string }
  | { screenWidth: number; screenHeight: number }
  | { backColor: number }
  | { id: number; body: number[] };

export interface PkmMeta {
  byteMarker: number;
  wordMarker: number;
  /** In file order. */
  fields: PkmField[];
  /** Bytes after the last pixel, in hex. */
  trailer: string;
}

export const pkmMetaSchema: v.GenericSchema<PkmMeta> = v.object({
  byteMarker: unsigned(8),
  wordMarker: unsigned(8),
  fields: v.array(
    v.union([
      v.object({ comment: v.pipe(v.string(), v.maxLength(255)) }),
      v.object({ screenWidth: unsigned(16), screenHeight: unsigned(16) }),
      v.object({ backColor: unsigned(8) }),
      v.object({ id: v.pipe(unsigned(8), v.minValue(3)), body: v.pipe(v.array(unsigned(8)), v.maxLength(255)) }),
    ]),
  ),
  trailer: hexBytes(),
});
