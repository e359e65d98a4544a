import type { Evidence } from "./evidence.js";
import type { Cut } from "./seams.js";

const ROWS = 32;
const MOST_BITS_A_PIXEL = 14;
const WEIGHT = 12;
/** A correlation starts to count at this many standard deviations. */
const CHANCE = 3;
/** One or two edges line up by chance easily, so each column that stands out can add only this many bits. */
const BITS_A_COLUMN = 2.5;

/**
 * Upright edges, margins and the jump from a row's end to the next row's start stay in their columns for many rows.
 * So they show how the parts on either side of a cut line up, even when whole rows are lost between them.
 */
export class Columns {
  /** For each pixel, the sum of the surprise that starts at it and at all the pixels above it, less that on their left. */
  private readonly sums: Float32Array;
  private readonly before: Float32Array;

  constructor(private readonly evidence: Evidence) {
    const { first, width, length, pixelCount } = evidence.tokens;
    const sums = new Float32Array(width + pixelCount + 1);
    for (let token = 0; token < length; token++) {
      const surprise = Math.min(MOST_BITS_A_PIXEL, evidence.alone[token]!);
      sums[width + first[token]!]! += surprise;
      sums[width + first[token]! + 1]! -= surprise;
    }
    for (let at = width; at < sums.length; at++) sums[at]! += sums[at - width]!;
    this.sums = sums;
    this.before = new Float32Array(width);
  }

  /** The bits by which the columns line up better with a cut than without. */
  gain({ from, to, gap }: Cut): number {
    const { sums, before } = this;
    const { first, width, pixelCount } = this.evidence.tokens;
    const [start, end] = [first[from]!, first[to]!];
    const above = Math.min(ROWS, Math.floor(start / width)) * width;
    const below = Math.min(ROWS, Math.floor((pixelCount - end) / width)) * width;
    if (above === 0 || below === 0) return 0;
    let [beforeSquares, beforeFourths] = [1e-6, 1e-6];
    for (let column = 0; column < width; column++) {
      const value = sums[start + column]! - sums[start + column - above]!;
      before[column] = value;
      beforeSquares += value * value;
      beforeFourths += value * value * value * value;
    }
    let [afterSquares, afterFourths, moved, standing] = [1e-6, 1e-6, 0, 0];
    for (let column = 0, withCut = gap % width, without = (end - start) % width; column < width; column++) {
      const value = sums[end + column + below]! - sums[end + column]!;
      afterSquares += value * value;
      afterFourths += value * value * value * value;
      moved += value * before[withCut]!;
      standing += value * before[without]!;
      if (++withCut === width) withCut = 0;
      if (++without === width) without = 0;
    }
    const standingOut = Math.sqrt((beforeSquares ** 2 / beforeFourths) * (afterSquares ** 2 / afterFourths));
    const bits = (product: number): number => {
      const correlation = Math.max(0, product) / Math.sqrt(beforeSquares * afterSquares);
      const byChance = WEIGHT * Math.log2(1 + (correlation ** 2 * width) / CHANCE ** 2);
      return Math.min(byChance, BITS_A_COLUMN * standingOut * correlation);
    };
    return bits(moved) - bits(standing);
  }
}
