import type { Image, PixelArray } from "../../src/core/image.js";
import { PIXEL_ARRAYS } from "../../src/formats/colors/pixel-form.js";
import { LOW_COLOR_BITS } from "../arbitraries/values.js";
import type { Random } from "../random.js";
import { boundaryValue, EDGES } from "./mutator.js";

/** More pixels than a 16-bit count holds. */
const ROOM_FOR_16_BITS = 2 ** 16 + 256;
/** Over more pixels, only a run is quick to encode and check. */
const LONGEST_PATTERN = 4096;

/** Mostly the parent's size, or a small one; now and then one with room for a long run or a full dictionary. */
function anySize({ width, height }: Image, mostPixels: number, random: Random): [number, number] {
  if (random.oneIn(3) && width * height <= Math.min(mostPixels, 1024)) return [width, height];
  if (mostPixels >= ROOM_FOR_16_BITS && random.oneIn(128)) return [ROOM_FOR_16_BITS / 256, 256];
  const area = Math.min(mostPixels, random.pick([16, 16, 64, 64, 300, 600, 600, random.oneIn(2) ? 12_000 : 1200]));
  const across = random.oneIn(4) ? Math.min(area, 1000) : random.size(Math.min(area, 1000));
  return [across, Math.min(1000, Math.floor(area / across))];
}

/** Often all that is left, or a length at which a count no longer fits. */
function anyLength(area: number, random: Random): number {
  if (random.oneIn(area >= ROOM_FOR_16_BITS ? 2 : 6)) return area;
  return random.oneIn(3) ? random.pick(EDGES) : random.size(area);
}

/** Runs, noise, ramps, shades of one colour, and cycles of as many different bytes as a table just holds. */
function anyStroke(anyValue: () => number, values: number, random: Random): (pixel: number) => number {
  const first = anyValue();
  const alphabet = random.oneIn(2) ? random.pick(EDGES) : 256 - random.below(4);
  return random.pick<(pixel: number) => number>([
    () => first,
    () => first,
    () => first,
    anyValue,
    (pixel) => (first + pixel) % values,
    () => ((first ^ (random.below(2 ** 16) & LOW_COLOR_BITS)) >>> 0) % values,
    (pixel) => ((pixel % alphabet) * 0x0101) % values,
  ]);
}

function paint(pixels: PixelArray, anyValue: () => number, values: number, random: Random): void {
  for (let at = 0; at < pixels.length; ) {
    const end = Math.min(pixels.length, at + anyLength(pixels.length, random));
    const first = anyValue();
    const stroke = end - at > LONGEST_PATTERN ? () => first : anyStroke(anyValue, values, random);
    for (; at < end; at++) pixels[at] = stroke(at);
  }
}

/** New pixels under a decoded picture's metadata, which takes an encoder to headers that no arbitrary draws. */
export function repainted(image: Image, mostPixels: number, random: Random): Image {
  const [width, height] = anySize(image, mostPixels, random);
  const { model, format, meta, premultiplied } = image;
  const pixels = new PIXEL_ARRAYS[image.pixels.BYTES_PER_ELEMENT as 1 | 2 | 4](width * height);
  const values = image.palette ? Math.max(1, image.palette.length >> 2) : 2 ** (8 * pixels.BYTES_PER_ELEMENT);
  const usesOwn = model === "rgba8888" || random.oneIn(2);
  paint(pixels, () => (usesOwn ? random.pick(image.pixels) : random.below(values)), values, random);
  const palette = image.palette?.slice();
  if (palette && random.oneIn(4)) palette[random.below(palette.length)] = boundaryValue(random, 0, 8);
  const alpha = image.alpha && new Uint8Array(pixels.length);
  if (alpha) paint(alpha, () => random.pick(image.alpha!), 256, random);
  return { width, height, model, pixels, palette, alpha, premultiplied, format, meta };
}
