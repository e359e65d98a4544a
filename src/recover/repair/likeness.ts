import type { Image } from "../../core/image.js";
import { toColors } from "../../core/rgba.js";

/** The sum of the differences in red, green, blue and alpha of two 0xRRGGBBAA colours: 0 to 1020. */
export function colorDistance(a: number, b: number): number {
  return (
    Math.abs((a >>> 24) - (b >>> 24)) +
    Math.abs(((a >>> 16) & 0xff) - ((b >>> 16) & 0xff)) +
    Math.abs(((a >>> 8) & 0xff) - ((b >>> 8) & 0xff)) +
    Math.abs((a & 0xff) - (b & 0xff))
  );
}

/** The colour of every value that a picture's pixels can have; for any model but `rgba8888`. */
export function colorsOfValues({ model, palette }: Pick<Image, "model" | "palette">): Uint32Array {
  const count = model === "indexed" ? Math.max(256, (palette?.length ?? 0) >> 2) : 0x10000;
  const pixels = new Uint32Array(count).map((_, value) => value);
  return toColors({ width: count, height: 1, pixels, model, palette });
}

/** The share of `count` values from `first` that equal the value `lag` places before; a lag of one row compares rows. */
export function likeness(values: ArrayLike<number>, lag: number, first = lag, count = values.length - first): number {
  let equal = 0;
  for (let at = first; at < first + count; at++) if (values[at] === values[at - lag]) equal++;
  return count > 0 ? equal / count : 0;
}
