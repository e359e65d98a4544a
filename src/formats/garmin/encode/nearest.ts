import { alphaOf, blueOf, expand5, expand6, greenOf, redOf, unpremultiply } from "../../../core/color.js";
import { distance } from "../../encode/nearest.js";
import type { ColorMode } from "../color-modes.js";
import { alphaFromStored, storedFromAlpha } from "../rows.js";

/** Opaque white would be FFFF, which is transparent. */
const WHITE_565 = 0xffdf;
const HALF_CLEAR = 128;

/** How a stored colour shows under an alpha map's value; 0 if it does not. */
export function shownColor(color: number, alpha: number): number {
  if (alphaOf(color) === 0 || alpha === 0) return 0;
  return alpha === 255 ? color : unpremultiply(color, alpha);
}

function componentError(value: number, component: number, alpha: number, bits: 5 | 6): number {
  return Math.abs(blueOf(unpremultiply((bits === 5 ? expand5(value) : expand6(value)) << 8, alpha)) - component);
}

/** The 5- or 6-bit value that shows nearest to a component under `alpha`. */
function nearestComponent(component: number, alpha: number, bits: 5 | 6): number {
  const guess = Math.round((component * alpha) / 255) >> (8 - bits);
  const error = componentError(guess, component, alpha, bits);
  if (guess + 1 < 1 << bits && componentError(guess + 1, component, alpha, bits) < error) return guess + 1;
  return guess > 0 && componentError(guess - 1, component, alpha, bits) < error ? guess - 1 : guess;
}

function nearest16(mode: ColorMode, color: number, alpha: number): number {
  const red = nearestComponent(redOf(color), alpha, 5);
  const green = nearestComponent(greenOf(color), alpha, mode.argb ? 5 : 6);
  const blue = nearestComponent(blueOf(color), alpha, 5);
  if (mode.argb) return 0x8000 | (red << 10) | (green << 5) | blue;
  const value = (red << 11) | (green << 5) | blue;
  return value === mode.transparent ? WHITE_565 : value;
}

const palettes = new Map<ColorMode, Uint32Array>();

function nearest8(mode: ColorMode, color: number, alpha: number): number {
  if (!palettes.has(mode)) {
    const colors = new Uint32Array(256).map((_, value) => mode.colorOf(value));
    palettes.set(mode, colors.subarray(0, colors.findLastIndex((entry) => alphaOf(entry) > 0) + 1));
  }
  const palette = palettes.get(mode)!;
  let best = 0;
  let least = Number.POSITIVE_INFINITY;
  for (let value = 0; value < palette.length && least > 0; value++) {
    if (alphaOf(palette[value]!) === 0) continue;
    const shown = shownColor(palette[value]!, alpha);
    // Alpha outweighs all else, so that opaque stays opaque.
    const error = distance(shown, color) + Math.abs(alphaOf(shown) - alphaOf(color)) * 2 ** 19;
    if (error < least) [best, least] = [value, error];
  }
  return best;
}

/** A colour value and an alpha map's value. The value is absent for a transparent pixel. */
export interface Stored {
  value?: number;
  alpha: number;
}

/** The nearest that a mode comes to a colour, with or without an alpha map. */
export function store(mode: ColorMode, color: number, withAlphaMap: boolean): Stored {
  const alpha = withAlphaMap ? alphaFromStored(storedFromAlpha(alphaOf(color))) : 255;
  const faintest = withAlphaMap ? 2 : mode.argb && mode.bpp === 8 ? 43 : HALF_CLEAR;
  if (alphaOf(color) < faintest) return { alpha: withAlphaMap ? 0 : 255 };
  return { value: mode.bpp === 16 ? nearest16(mode, color, alpha) : nearest8(mode, color, alpha), alpha };
}

export const colorOfStored = (mode: ColorMode, { value, alpha }: Stored): number =>
  value === undefined ? 0 : shownColor(mode.colorOf(value), alpha);

/** Undefined unless the mode holds the colour exactly. */
export function storeExactly(mode: ColorMode, color: number, withAlphaMap: boolean): Stored | undefined {
  const stored = store(mode, color, withAlphaMap);
  return colorOfStored(mode, stored) === shownColor(color, 255) ? stored : undefined;
}
