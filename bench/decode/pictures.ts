import { indexedPicture, lighthouse, lighthouse565, RAINBOW } from "../../corpus/recipes/pictures.js";
import { fromRgb565, toRgb565 } from "../../src/core/color.js";
import type { Image } from "../../src/core/image.js";
import { toColors } from "../../src/core/rgba.js";
import { encode } from "../../src/formats/encode/encode.js";

export const BINARY_FORMATS = ["pkm", "pms8", "pms16", "garmin-bitmap"] as const;
export const KINDS = ["flat", "dithered", "noisy"] as const;
export const SCREEN = { width: 640, height: 480 };
/** Ten times the area, at the same shape. */
export const LARGE = { width: 2024, height: 1518 };

export type BinaryFormat = (typeof BINARY_FORMATS)[number];
export type Kind = (typeof KINDS)[number];

/** The same for a place in every run. */
function noiseAt(x: number, y: number): number {
  const mixed = Math.imul(x * 0x9e37 + y * 0x85eb_ca6b, 0xc2b2_ae35);
  return Math.imul(mixed ^ (mixed >>> 15), 0x27d4_eb2f) >>> 16;
}

/** Panels with borders and lines of "text", like a game's menu. */
function panelAt(x: number, y: number): number {
  if (x % 160 < 2 || y % 120 < 2) return 255;
  const isText = y % 120 > 20 && y % 20 < 7 && x % 160 > 12 && x % 160 < 100 && y % 120 < 70;
  return isText && noiseAt(x >> 1, y >> 1) % 3 === 0
    ? 0
    : 40 + Math.floor(x / 160) * 9 + (Math.floor(y / 120) % 8) * 13;
}

function indexed(kind: Kind, width: number, height: number): Image {
  if (kind === "dithered") return lighthouse(width, height);
  return indexedPicture(width, height, RAINBOW, kind === "flat" ? panelAt : (x, y) => noiseAt(x, y) % 255);
}

function highColor(kind: Kind, width: number, height: number): Image {
  if (kind === "dithered") return lighthouse565(width, height);
  const pixels =
    kind === "flat"
      ? Uint16Array.from(toColors(indexed(kind, width, height)), toRgb565)
      : new Uint16Array(width * height).map((_, pixel) => noiseAt(pixel % width, Math.floor(pixel / width)));
  return { width, height, pixels, model: "rgb565" };
}

export function benchFile(format: BinaryFormat | "pmap", kind: Kind, { width, height }: typeof SCREEN): Uint8Array {
  if (format === "pms16") return encode(highColor(kind, width, height), format);
  const picture = indexed(kind, width, height);
  if (format !== "garmin-bitmap") return encode(picture, format);
  const colors = RAINBOW.slice(0, picture.palette!.length / 4).map((color) => fromRgb565(toRgb565(color) & 0xffdf));
  const recolored = indexedPicture(width, height, colors, (x, y) => picture.pixels[y * width + x]!);
  return encode(recolored, format, { compress: true, colorMode: "rgb565", bpp: kind === "dithered" ? 4 : 8 });
}
