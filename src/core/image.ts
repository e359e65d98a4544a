import type { FormatId } from "./format.js";
import type { Span } from "./node.js";
import type { PacketLog } from "./packets.js";

export type PixelArray = Uint8Array | Uint16Array | Uint32Array;

/**
 * How a pixel value becomes a colour. `rgb565-keyed` is RGB565 in which FFFF is transparent;
 * `rgba8888` is 0xRRGGBBAA.
 */
export type ColorModel = "indexed" | "rgb565" | "rgb565-keyed" | "argb1555" | "rgba8888";

export interface Image {
  width: number;
  height: number;
  /** Raw values, top row first, without padding. */
  pixels: PixelArray;
  model: ColorModel;
  /** R, G, B, A for each index. An index past the end is transparent. */
  palette?: Uint8Array;
  /** A separate plane, one byte a pixel; 255 is opaque. */
  alpha?: Uint8Array;
  /** The colours in `pixels` were multiplied by `alpha`. */
  premultiplied?: boolean;
  /** A `Trust` value for each pixel; absent when all are trusted. */
  trust?: Uint8Array;
  /** The format that `meta` and `writer` speak of. */
  format?: FormatId;
  /** What the file said besides pixels, as plain JSON data. */
  meta?: unknown;
  /** The writer whose rule fits the file best. Worked out on first use, since that means encoding. */
  writer?: string;
}

export interface DecodedImage extends Image, Span {
  format: FormatId;
  name?: string;
  /** How the picture is stored, in a few words. */
  description: string;
  /** Pixels decoded from data that no error touches. */
  trustedPixels: number;
  /** The height in the header, when it was far more than the data holds and only the rows with data were kept. */
  claimedHeight?: number;
  /** Where the pixel data lies. */
  streams: Span[];
  /** Present when the `packets` option asked for it. */
  packets?: PacketLog;
}
