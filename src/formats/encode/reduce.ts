import { alphaOf, withAlpha } from "../../core/color.js";
import type { Gamut } from "../../core/encoder.js";
import type { Image } from "../../core/image.js";
import { paletteColors, paletteFromColors } from "../../core/palette.js";
import { distinctColors } from "../colors/distinct.js";
import { extendPalette } from "../colors/extend-palette.js";
import { visible, withColors } from "../colors/pixel-form.js";
import { dither } from "./dither.js";
import { type ColorMap, cached, nearestIn } from "./nearest.js";
import { choosePalette } from "./quantize.js";

export function remap(colors: Uint32Array, width: number, nearest: ColorMap, dithered: boolean): Uint32Array {
  return dithered ? dither(colors, width, nearest) : colors.map((color) => nearest(color));
}

/** The same indices with each entry rounded, if the palette alone decides the colours. */
function withRoundedPalette(image: Image, nearest: ColorMap): Image | undefined {
  const { model, palette, pixels, alpha } = image;
  if (model !== "indexed" || !palette || alpha || pixels.some((index) => index >= palette.length >> 2))
    return undefined;
  return { ...image, palette: paletteFromColors(paletteColors(palette).map((color) => nearest(color))) };
}

/** The picture within a gamut; `colors` are its pixels. An indexed one that only needs rounding keeps its palette order. */
export function reduce(image: Image, colors: Uint32Array, gamut: Gamut, dithered: boolean): Image {
  const { width, height } = image;
  const nearest = cached((color) => gamut.nearest(color));
  const fits = (pixels: Uint32Array): boolean => distinctColors(pixels.map(visible)).length <= gamut.maxColors;
  const rounded = remap(colors, width, nearest, false);
  const source = colors.map((color, pixel) => withAlpha(color, alphaOf(rounded[pixel]!)));
  if (!fits(rounded)) {
    return withColors(image, remap(source, width, nearestIn(choosePalette(source, gamut)), dithered));
  }
  const indexed = withRoundedPalette(image, nearest);
  if (!dithered) return indexed ?? withColors(image, rounded);
  let spread = dither(source, width, nearest);
  if (!fits(spread)) spread = dither(source, width, nearestIn(distinctColors(rounded)));
  const stored = indexed && extendPalette(indexed, spread, width, height).image;
  return stored ? { ...image, ...stored } : withColors(image, spread);
}
