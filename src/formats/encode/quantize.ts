import { distance as metrics, palette, utils } from "image-q";
import { alphaOf, blueOf, greenOf, packColor, redOf } from "../../core/color.js";
import type { Gamut } from "../../core/encoder.js";
import { colorsAsBytes } from "../../core/rgba.js";
import { distinctColors } from "../colors/distinct.js";
import { distance, nearestIn } from "./nearest.js";

/** image-q keeps an object for each pixel, so a large picture is sampled. */
const MOST_SAMPLES = 2 ** 16;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const MOST_FOR_WU = 16;
const WU_BITS = 4;
const REFINING_ROUNDS = 4;

/** Steps of the golden ratio fall evenly over the picture, and in step with no pattern in it. */
function sampleOf(pixels: Uint32Array): Uint32Array {
  if (pixels.length <= MOST_SAMPLES) return pixels;
  return new Uint32Array(MOST_SAMPLES).map((_, at) => pixels[Math.floor(((at * GOLDEN_RATIO) % 1) * pixels.length)]!);
}

/** Wu's method sorts colours into coarse cells, which suits a handful of entries; NeuQuant does better with more. */
function firstPalette(sample: Uint32Array, count: number): Uint32Array {
  const metric = new metrics.Euclidean();
  const quantizer =
    count <= MOST_FOR_WU ? new palette.WuQuant(metric, count, WU_BITS) : new palette.NeuQuant(metric, count);
  quantizer.sample(utils.PointContainer.fromUint8Array(colorsAsBytes(sample.slice()), sample.length, 1));
  const points = quantizer.quantizeSync().getPointContainer().getPointArray();
  return Uint32Array.from(points, ({ r, g, b, a }) => packColor(r, g, b, a));
}

/** One round of k-means: each entry moves to the middle of the colours that it stands for. */
function recentred(entries: Uint32Array, sample: Uint32Array): Uint32Array {
  const nearest = nearestIn(entries);
  const groups = new Map<number, number[]>();
  for (const color of sample) {
    if (!groups.has(nearest(color))) groups.set(nearest(color), []);
    groups.get(nearest(color))!.push(color);
  }
  return Uint32Array.from(groups.values(), (group) => {
    const mean = (part: (color: number) => number): number =>
      Math.round(group.reduce((sum, color) => sum + part(color), 0) / group.length);
    return packColor(mean(redOf), mean(greenOf), mean(blueOf), mean(alphaOf));
  });
}

/** Spends the entries that are left, one by one, on the colour that is served worst. */
function filledUp(entries: Uint32Array, colors: Uint32Array, count: number): Uint32Array {
  const filled = [...entries];
  const nearest = nearestIn(entries);
  const gaps = colors.map((color) => distance(color, nearest(color)));
  while (filled.length < count) {
    const worst = colors[gaps.reduce((widest, gap, at) => (gap > gaps[widest]! ? at : widest), 0)]!;
    if (filled.includes(worst)) break;
    filled.push(worst);
    for (let at = 0; at < gaps.length; at++) gaps[at] = Math.min(gaps[at]!, distance(colors[at]!, worst));
  }
  return Uint32Array.from(filled);
}

/** At most `gamut.maxColors` storable colours that stand in well for `pixels`. Transparency gets an entry of its own. */
export function choosePalette(pixels: Uint32Array, gamut: Gamut): Uint32Array {
  const seen = pixels.filter((color) => alphaOf(color) !== 0);
  const reserved = seen.length < pixels.length ? [0] : [];
  const sample = sampleOf(seen);
  const count = gamut.maxColors - reserved.length;
  const storable = (colors: Uint32Array): Uint32Array => distinctColors(colors.map((color) => gamut.nearest(color)));
  const candidates = storable(sample);
  let entries = firstPalette(sample, count);
  for (let round = 0; round < REFINING_ROUNDS; round++) {
    entries = filledUp(storable(recentred(entries, sample)), candidates, count);
  }
  return Uint32Array.from([...reserved, ...entries]);
}
