import { alphaOf } from "../../../core/color.js";
import type { Image } from "../../../core/image.js";
import { colorReader } from "../../../core/rgba.js";

const BATCH = 1 << 14;

export interface Comparison {
  differing: number;
  first?: { pixel: number; inMap: number; inPng: number };
  /** Listed pixels that are not opaque in the PNG. */
  translucent: number;
}

/** A listed pixel must have the PNG's RGB, and an unlisted one must be clear there. */
const agrees = (inMap: number, inPng: number): boolean =>
  alphaOf(inMap) === 0 ? alphaOf(inPng) === 0 : inMap >>> 8 === inPng >>> 8;

/** Compares two pictures of one size, and tells `onDifference` of each pixel in which they disagree. */
export function compare(map: Image, png: Image, onDifference?: (pixel: number) => void): Comparison {
  const [readMap, readPng] = [colorReader(map), colorReader(png, { keepHidden: true })];
  const comparison: Comparison = { differing: 0, translucent: 0 };
  const total = map.width * map.height;
  for (let start = 0; start < total; start += BATCH) {
    const mapColors = new Uint32Array(Math.min(BATCH, total - start));
    const pngColors = new Uint32Array(mapColors.length);
    readMap(mapColors, start);
    readPng(pngColors, start);
    for (let at = 0; at < mapColors.length; at++) {
      const inMap = mapColors[at]!;
      const inPng = pngColors[at]!;
      if (alphaOf(inMap) !== 0 && alphaOf(inPng) !== 255) comparison.translucent++;
      if (agrees(inMap, inPng)) continue;
      comparison.differing++;
      comparison.first ??= { pixel: start + at, inMap, inPng };
      onDifference?.(start + at);
    }
  }
  return comparison;
}

export const sameSize = (a: Pick<Image, "width" | "height">, b: Pick<Image, "width" | "height">): boolean =>
  a.width === b.width && a.height === b.height;
