import { asciiBytes } from "../../../core/bytes.js";
import type { Image } from "../../../core/image.js";
import type { PmapMeta } from "../meta.js";
import { forEachEntry, groupByColor, type Listing, UNLISTED } from "./entries.js";
import { TextWriter } from "./text-writer.js";
import { reachesEdges } from "./transparency.js";

/** Lists every pixel, as PyPalette does, unless the map was sparse. The corner then keeps the size if nothing else does. */
function listingOf(image: Image, { sparse, positions }: PmapMeta): Listing {
  if (!sparse) return (color) => color;
  const named = new Set(positions);
  const isListed = (color: number, pixel: number): boolean => color !== 0 || named.has(pixel);
  if (!reachesEdges(image, isListed)) named.add(image.width * image.height - 1);
  return (color, pixel) => (isListed(color, pixel) ? color : UNLISTED);
}

/** The layout of `JSON.stringify(map, null, indent)`. */
export function writeJson(image: Image, meta: PmapMeta): Uint8Array {
  const { width } = image;
  const { lineEnding = "\n", indent = "  " } = meta;
  const line = (depth: number): string => (indent ? lineEnding + indent.repeat(depth) : "");
  const colon = indent ? ": " : ":";
  const beforeX = asciiBytes(`${line(3)}{${line(4)}"x"${colon}`);
  const beforeY = asciiBytes(`,${line(4)}"y"${colon}`);
  const afterY = `${line(3)}}`;
  const entries = groupByColor(image, listingOf(image, meta), meta);
  const positionLength = beforeX.length + beforeY.length + afterY.length + 8;
  const out = new TextWriter(meta, entries.pixels.length * positionLength + entries.order.length * 64);
  forEachEntry(entries, (color, pixels, index) => {
    out.text(`${index === 0 ? "{" : ","}${line(1)}"${index + 1}"${colon}{${line(2)}"hex"${colon}"`);
    out.color(color, 8, "lower").text(`",${line(2)}"positions"${colon}[`);
    for (let at = 0; at < pixels.length; at++) {
      const y = Math.floor(pixels[at]! / width);
      if (at > 0) out.text(",");
      out.bytes(beforeX).decimal(pixels[at]! - y * width);
      out.bytes(beforeY).decimal(y).text(afterY);
    }
    out.text(`${pixels.length > 0 ? line(2) : ""}]${line(1)}}`);
  });
  return out.text(`${line(0)}}`).finish();
}
