import { alphaOf } from "../../../core/color.js";
import type { Image } from "../../../core/image.js";
import { paletteColors } from "../../../core/palette.js";
import { toColors } from "../../../core/rgba.js";
import { chooseColorMode } from "../color-choice.js";
import { type ColorMode, colorModes, entryColor } from "../color-modes.js";
import { ALPHA_FLAGS, ARGB_FLAGS, DEPTHS, TRANSPARENT_ENTRY } from "../layout.js";
import { highestValue } from "./keep-form.js";
import { type Stored, shownColor, storeExactly } from "./nearest.js";
import type { Values } from "./write-block.js";

/** An unused entry that no hardware palette has, so that readers take a map of dark colours for RGB565. */
const RGB565_HINT = 0xffdf;

/** A picture as a list of colours, and each pixel's place in that list. */
export interface Swatches {
  colors: number[];
  indices: Image["pixels"];
}

/** One way to store a picture. */
export interface Form {
  mode: ColorMode;
  bpp: number;
  flags: number;
  map: number[];
  /** The pixel value and alpha of each of the swatches. */
  values: number[];
  alphas?: number[];
}

/** The colours in use, in the order of the picture's palette if it has one. */
export function usedSwatches(image: Image): Swatches {
  const indices = toColors(image);
  const used = new Set<number>();
  for (let pixel = 0; pixel < indices.length; pixel++) {
    if (pixel === 0 || indices[pixel] !== indices[pixel - 1]) used.add(indices[pixel]!);
  }
  const listed = Array.from(paletteColors(image.palette ?? new Uint8Array(0)), (color) => shownColor(color, 255));
  const colors = [...new Set([...listed.filter((color) => used.has(color)), ...used])];
  const places = new Map(colors.map((color, place) => [color, place]));
  for (let pixel = 0; pixel < indices.length; pixel++) indices[pixel] = places.get(indices[pixel]!)!;
  return { colors, indices };
}

/** An indexed picture's own palette and indices, if they fit a depth. */
export function ownSwatches({ model, palette, pixels, alpha }: Image, bpp: number): Swatches | undefined {
  if (model !== "indexed" || !palette || alpha) return undefined;
  const colors = Array.from(paletteColors(palette).subarray(0, 2 ** bpp), (color) => shownColor(color, 255));
  return highestValue(pixels) < colors.length ? { colors, indices: pixels } : undefined;
}

function storeAll(mode: ColorMode, colors: readonly number[], withAlphaMap: boolean): Stored[] | undefined {
  const all: Stored[] = [];
  for (const color of colors) {
    const stored = storeExactly(mode, color, withAlphaMap);
    if (!stored) return undefined;
    all.push(stored);
  }
  return all;
}

/** Every depth, with and without a transform map, in which a mode holds the colours exactly. */
export function formsOf(mode: ColorMode, { colors }: Swatches): Form[] {
  const needsAlphaMap = mode === colorModes.rgb565 && colors.some((color) => alphaOf(color) % 255 !== 0);
  const stored = storeAll(mode, colors, needsAlphaMap);
  if (!stored) return [];
  const values = stored.map(({ value }) => value ?? mode.transparent ?? Number.POSITIVE_INFINITY);
  if (needsAlphaMap) {
    return [{ mode, bpp: 16, flags: ALPHA_FLAGS, map: [], values, alphas: stored.map(({ alpha }) => alpha) }];
  }
  const flags = mode.argb ? ARGB_FLAGS : 0;
  const map = stored.map(({ value }) => value ?? TRANSPARENT_ENTRY);
  const maps = (mode === colorModes.rgb565 ? [map, [...map, RGB565_HINT]] : [map]).filter(
    ({ length }) => length <= 0xffff,
  );
  const places = [...colors.keys()];
  return DEPTHS.flatMap((bpp) => [
    ...(bpp >= mode.bpp && values.every((value) => value < 2 ** bpp) ? [{ mode, bpp, flags, map: [], values }] : []),
    ...(colors.length <= 2 ** bpp ? maps.map((entries) => ({ mode, bpp, flags, map: entries, values: places })) : []),
  ]);
}

/** Whether a reader that has to guess the colour mode sees the right colours. */
export function readsBack({ mode, bpp, flags, map, values }: Form): boolean {
  const guess = chooseColorMode({ flags, bpp, map, uses: (value) => values.includes(value) }).mode;
  const shown = (as: ColorMode, value: number): number => shownColor(entryColor(as, map[value] ?? value), 255);
  return guess === mode || values.every((value) => shown(guess, value) === shown(mode, value));
}

export function valuesOf({ values, alphas }: Form, { indices }: Swatches): Values {
  const pixels = new Uint16Array(indices.length);
  for (let pixel = 0; pixel < pixels.length; pixel++) pixels[pixel] = values[indices[pixel]!]!;
  return { pixels, alpha: alphas && new Uint8Array(indices.length).map((_, pixel) => alphas[indices[pixel]!]!) };
}
