import { alphaOf, withAlpha } from "../../../core/color.js";
import type { Image } from "../../../core/image.js";
import { Char } from "../characters.js";
import type { PmapMeta } from "../meta.js";
import { forEachEntry, groupByColor, type Listing, UNLISTED } from "./entries.js";
import { TextWriter } from "./text-writer.js";
import { alphaObstacle } from "./transparency.js";

const dropAlpha: Listing = (color) => withAlpha(color, 255);
const omitClear: Listing = (color) => (alphaOf(color) === 0 ? UNLISTED : color);

/** Clear pixels are left unlisted where that loses nothing. Otherwise alpha is dropped, as PyPalette always does. */
export function writeText(image: Image, meta: PmapMeta): Uint8Array {
  const { width } = image;
  const { lineEnding = "\n" } = meta;
  // PyPalette refuses a line without positions, and it could repeat a colour.
  const order = { ...meta, unused: undefined };
  const entries = groupByColor(image, alphaObstacle(image) ? dropAlpha : omitClear, order);
  const out = new TextWriter(meta, entries.pixels.length * 9 + entries.order.length * 12);
  out.decimal(entries.order.length);
  forEachEntry(entries, (color, pixels) => {
    out.text(lineEnding).color(color, 6, "upper").u8(Char.space).decimal(pixels.length);
    for (let at = 0; at < pixels.length; at++) {
      const y = Math.floor(pixels[at]! / width);
      out.u8(Char.space).decimal(pixels[at]! - y * width);
      out.u8(Char.semicolon).decimal(y);
    }
  });
  return out.finish();
}
