import { UsageError } from "./errors.js";
import type { Image } from "./image.js";
import { paletteFromColors } from "./palette.js";
import { toColors } from "./rgba.js";

export interface IndexedPixels {
  pixels: Uint8Array;
  palette: Uint8Array;
}

function indicesFit({ model, palette, pixels, alpha }: Image): boolean {
  if (model !== "indexed" || !palette || alpha) return false;
  const entries = Math.min(palette.length >> 2, 256);
  if (entries === 256 && pixels instanceof Uint8Array) return true;
  for (let pixel = 0; pixel < pixels.length; pixel++) if (pixels[pixel]! >= entries) return false;
  return true;
}

/** One byte a pixel. An indexed picture keeps its indices and palette order; others get colours as they first appear. */
export function toIndexed(image: Image): IndexedPixels {
  if (image.palette && indicesFit(image)) {
    const pixels = image.pixels instanceof Uint8Array ? image.pixels : Uint8Array.from(image.pixels);
    return { pixels, palette: image.palette.subarray(0, 1024) };
  }
  const colors = toColors(image);
  const indices = new Map<number, number>();
  const pixels = new Uint8Array(colors.length);
  for (let pixel = 0; pixel < colors.length; pixel++) {
    const color = colors[pixel]!;
    if (!indices.has(color)) indices.set(color, indices.size);
    if (indices.size > 256) throw new UsageError("the picture has more than 256 colours");
    pixels[pixel] = indices.get(color)!;
  }
  return { pixels, palette: paletteFromColors([...indices.keys()]) };
}
