import type { Format, FormatId } from "./format.js";
import type { DecodedImage } from "./image.js";
import type { PixelPool } from "./pixel-pool.js";

export const DEFAULT_MAX_PIXELS = 64 * 2 ** 20;
export const DEFAULT_MAX_BYTES = 2 * 2 ** 30;
export const DEFAULT_MAX_FINDINGS = 100;

export interface DecodeOptions {
  /** Read as this format, whatever the content looks like. */
  format?: FormatId | Format;
  /** The file's name. Its extension only breaks ties. */
  fileName?: string;
  /** Garmin bitmaps: the palette or colour layout, which the file does not state. */
  colorMode?: string;
  /** The most pixels of one picture. */
  maxPixels?: number;
  /** The most findings of one code that are listed; the rest are counted. */
  maxFindings?: number;
  /** Record each picture's packets. */
  packets?: boolean;
  pool?: PixelPool;
  /** Takes each picture as it is decoded, in place of the result's `images`, so an archive need not fit in memory. */
  onImage?: (image: DecodedImage, index: number) => void;
}

export interface InspectOptions extends DecodeOptions {
  /** Leave bulky detail, such as the single colours of a palette, out of the tree. */
  outline?: boolean;
}
