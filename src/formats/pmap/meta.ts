import * as v from "valibot";
import { hexBytes, unsigned } from "../../core/meta.js";
import { TEXT_CHUNK_TYPES } from "../png/text.js";
import { ENCODING_NAMES } from "./encodings.js";

export const LONGEST_SPACING = 1024;

const spacing = v.pipe(v.string(), v.maxLength(LONGEST_SPACING), v.regex(/^[ \t\r\n]*$/));
const numbers = v.array(unsigned(32));

const schema = v.object({
  encoding: v.optional(v.picklist(ENCODING_NAMES)),
  bom: v.optional(v.boolean()),
  lineEnding: v.optional(v.picklist(["\n", "\r\n", "\r", "\r\r\n"])),
  hexCase: v.optional(v.picklist(["upper", "lower"])),
  /** White space before and after the map. */
  leading: v.optional(spacing),
  trailing: v.optional(spacing),
  /** JSON: one level of indentation; none puts everything on one line. */
  indent: v.optional(v.pipe(v.string(), v.regex(/^[ \t]{0,16}$/))),
  /** JSON: pixels of 0,0,0,0 are left out, unless `positions` has them. */
  sparse: v.optional(v.boolean()),
  /** The entries' colours (0xRRGGBBAA) in file order. */
  colors: v.optional(numbers),
  /** Indices into `colors` of the entries that have no positions. */
  unused: v.optional(numbers),
  /** Pixels, as y * width + x, that come first in their entries and in this order. */
  positions: v.optional(numbers),
  png: v.optional(
    v.object({
      chunkType: v.picklist(TEXT_CHUNK_TYPES),
      compressed: v.boolean(),
      /** The file's bytes before and after the map's chunk. */
      before: hexBytes(),
      after: hexBytes(),
    }),
  ),
});

/** How a map differs from what PyPalette would write for its pixels; empty when it does not. It never sets a pixel. */
export type PmapMeta = v.InferOutput<typeof schema>;

export const pmapMetaSchema: v.GenericSchema<PmapMeta> = schema;
