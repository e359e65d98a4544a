import { alphaOf, blueOf, greenOf, redOf } from "../../core/color.js";

export type ColorMap = (color: number) => number;

const CACHE_BITS = 16;

/** Remembers recent answers in a table of fixed size. */
export function cached(map: ColorMap): ColorMap {
  const questions = new Float64Array(1 << CACHE_BITS).fill(-1);
  const answers = new Uint32Array(1 << CACHE_BITS);
  return (color) => {
    const slot = Math.imul(color, 0x9e3779b1) >>> (32 - CACHE_BITS);
    if (questions[slot] !== color) {
      questions[slot] = color;
      answers[slot] = map(color);
    }
    return answers[slot]!;
  };
}

export const distance = (a: number, b: number): number =>
  (redOf(a) - redOf(b)) ** 2 +
  (greenOf(a) - greenOf(b)) ** 2 +
  (blueOf(a) - blueOf(b)) ** 2 +
  3 * (alphaOf(a) - alphaOf(b)) ** 2;

/** Finds a colour's nearest in `palette`. The search goes outwards by red, and ends when red alone is too far. */
export function nearestIn(palette: Uint32Array): ColorMap {
  const sorted = palette.slice().sort();
  const starts = Array.from({ length: 256 }, (_, red) => sorted.findLastIndex((entry) => redOf(entry) < red) + 1);
  const clear = sorted.find((entry) => alphaOf(entry) === 0);
  return cached((color) => {
    if (alphaOf(color) === 0 && clear !== undefined) return clear;
    let best = sorted[0]!;
    let least = Number.POSITIVE_INFINITY;
    for (let step = -1; step <= 1; step += 2) {
      for (let at = starts[redOf(color)]! + Math.min(step, 0); at >= 0 && at < sorted.length; at += step) {
        const entry = sorted[at]!;
        if ((redOf(entry) - redOf(color)) ** 2 >= least) break;
        const gap = distance(entry, color);
        if (gap < least) {
          best = entry;
          least = gap;
        }
      }
    }
    return best;
  });
}
