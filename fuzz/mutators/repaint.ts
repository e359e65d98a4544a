import type { Image, PixelArray } from "../../src/core/image.js";
import { PIXEL_ARRAYS } from "../../src/formats/colors/pixel-form.js";
import type { Random } from "../random.js";
import { boundaryValue, EDGES } from "./mutator.js";

/** Mostly the parent's size, or a small one; now and then one with room for a long run or a full dictionary. */
function anySize({ width, height }: Image, mostPixels: number, random: Random): [number, number] {
  if (random.oneIn(3) && width * height <= Math.min(mostPixels, 1024)) return [width, height];
  const area = Math.min(mostPixels, random.pick([16, 16, 64, 64, 300, 600, 600, random.oneIn(2) ? 12_000 : 1200]));
  const across = random.oneIn(4) ? Math.min(area, 1000) : random.size(Math.min(area, 1000));
  return [across, Math.min(1000, Math.floor(area / across))];
}

/** Runs, noise and ramps, often of a length at which a count no longer fits. */
function paint(pixels: PixelArray, anyValue: () => number, values: number, random: Random): void {
  for (let at = 0; at < pixels.length; ) {
    const length = random.oneIn(3) ? random.pick(EDGES) || 1 : random.size(pixels.length);
    const end = Math.min(pixels.length, at + length);
    const [stroke, first] = [random.below(4), anyValue()];
    if (stroke < 2) pixels.fill(first, at, end);
    else
      for (let pixel = at; pixel < end; pixel++) pixels[pixel] = stroke === 2 ? anyValue() : (first + pixel) % values;
    at = end;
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
