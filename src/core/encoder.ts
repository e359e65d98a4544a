import type { DecodedImage, Image } from "./image.js";

/** Our own search for the shortest stream, where a format has one. */
export const SMALLEST_WRITER = "smallest";

export interface EncodeOptions {
  /** Whose rule to follow. The default is the picture's own writer, or else the format's first. */
  writer?: string;
  /** Accept fewer or rounded colours and dropped alpha. */
  lossy?: boolean;
  /** With `lossy`, spread the error over neighbouring pixels. */
  dither?: boolean;
  /** Garmin bitmaps: the watch's palette or colour layout. */
  colorMode?: string;
  /** Garmin bitmaps: bits a pixel. */
  bpp?: number;
  /** Garmin bitmaps: rows are padded to a multiple of this many bytes. */
  align?: number;
  /** Garmin bitmaps: LZW or raw rows. */
  compress?: boolean;
}

/** The pictures that a target can store without loss. */
export interface Gamut {
  maxSide: number;
  maxColors: number;
  /** The storable colour (0xRRGGBBAA) that stands in for one; a storable colour gives itself. */
  nearest(color: number): number;
  /** How colours are rounded, to finish "colours are rounded to ...". */
  precision: string;
  /** Why alpha is dropped, when that depends on the picture. */
  alphaObstacle?: string;
}

export interface Encoder {
  /** The first is the default. */
  writers: readonly string[];
  /** True when the picture is already in the target's own form, so that its colours need no check. */
  holds(image: Image, options: EncodeOptions): boolean;
  gamut(image: Image, options: EncodeOptions): Gamut;
  /** A short cut for comparing writers: where the start of the stream differs from `bytes`, if it does. */
  earlyDifference?(image: DecodedImage, bytes: Uint8Array, writer: string): number | undefined;
  /** Takes any picture that it `holds` or that lies within its gamut. Throws a UsageError for impossible options. */
  write(image: Image, options: EncodeOptions & { writer: string }): Uint8Array;
}
