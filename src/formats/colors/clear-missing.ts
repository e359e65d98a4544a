import { concatBytes } from "../../core/bytes.js";
import type { Image } from "../../core/image.js";
import { toColors } from "../../core/rgba.js";
import { Trust } from "../../core/trust.js";
import { withColors } from "./pixel-form.js";

/** An index below 256 that no decoded pixel has: a new one if there is room, else the last unused one. */
function spareIndex({ pixels }: Image, entries: number, trust: Uint8Array): number | undefined {
  const used = new Uint8Array(256);
  for (let pixel = 0; pixel < pixels.length; pixel++) if (trust[pixel] !== Trust.missing) used[pixels[pixel]!] = 1;
  const index = used[entries] === 0 ? entries : used.lastIndexOf(0);
  return index < 0 ? undefined : index;
}

/** A copy in which the pixels that the file lacked are transparent. It stays indexed if an index is free. */
export function clearMissing(image: Image): Image {
  const { trust, palette } = image;
  if (!trust?.includes(Trust.missing)) return image;
  const index = palette && image.model === "indexed" ? spareIndex(image, palette.length >> 2, trust) : undefined;
  if (!palette || index === undefined) {
    return withColors(image, toColors(image, { keepHidden: true, clearMissing: true }));
  }
  const cleared = concatBytes([palette, new Uint8Array(Math.max(0, index * 4 + 4 - palette.length))]);
  cleared[index * 4 + 3] = 0;
  const pixels = image.pixels.map((value, pixel) => (trust[pixel] === Trust.missing ? index : value));
  return { ...image, pixels, palette: cleared };
}
