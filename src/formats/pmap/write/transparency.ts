import { alphaOf } from "../../../core/color.js";
import type { Image } from "../../../core/image.js";
import { colorReader } from "../../../core/rgba.js";

/** A map has no size of its own, so it needs a listed pixel in the last column and one in the last row. */
export function reachesEdges(image: Image, isListed: (color: number, pixel: number) => boolean): boolean {
  const { width, height } = image;
  const read = colorReader(image, { keepHidden: true });
  const one = new Uint32Array(1);
  const anyFromCorner = (count: number, step: number): boolean => {
    for (let left = count, pixel = width * height - 1; left > 0; left--, pixel -= step) {
      read(one, pixel);
      if (isListed(one[0]!, pixel)) return true;
    }
    return false;
  };
  return anyFromCorner(width, 1) && anyFromCorner(height, width);
}

function hasPartialAlpha(image: Image): boolean {
  const read = colorReader(image);
  const row = new Uint32Array(image.width);
  for (let y = 0; y < image.height; y++) {
    read(row, y * image.width);
    for (let x = 0; x < row.length; x++) if (row[x] !== 0 && alphaOf(row[x]!) !== 255) return true;
  }
  return false;
}

/** Why the text form cannot hold a picture's alpha; undefined when it can, by leaving clear pixels unlisted. */
export function alphaObstacle(image: Image): string | undefined {
  if (hasPartialAlpha(image)) return "a map's pixels are opaque or unlisted (pmap-json keeps alpha)";
  if (reachesEdges(image, (color) => alphaOf(color) !== 0)) return undefined;
  return "a map has no size, so a clear right or bottom edge would be cut off (pmap-json keeps it)";
}
