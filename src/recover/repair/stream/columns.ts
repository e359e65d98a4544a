import type { Evidence } from "./evidence.js";

const ROWS = 32;
const MOST_BITS_A_PIXEL = 14;
const WEIGHT = 12;
/** A correlation starts to count at this many standard deviations. */
const CHANCE = 3;
/** One or two edges line up by chance easily, so each column that stands out can add only this many bits. */
const BITS_A_COLUMN = 2.5;

/** The surprise in each column of the rows on one side of a cut. Searches ask for the same rows many times running. */
class Profile {
  readonly values: Float32Array;
  squares = 0;
  /** About how many columns stand out. */
  standingOut = 0;
  private from = -1;
  private to = -1;

  constructor(
    private readonly sums: Float32Array,
    width: number,
  ) {
    this.values = new Float32Array(width);
  }

  cover(from: number, to: number): void {
    if (from === this.from && to === this.to) return;
    const { sums, values } = this;
    let squares = 1e-6;
    let fourths = 1e-6;
    for (let column = 0; column < values.length; column++) {
      const value = sums[to + column]! - sums[from + column]!;
      values[column] = value;
      squares += value * value;
      fourths += value * value * value * value;
    }
    this.from = from;
    this.to = to;
    this.squares = squares;
    this.standingOut = (squares * squares) / fourths;
  }
}

function productAt(before: Float32Array, after: Float32Array, shift: number): number {
  let product = 0;
  for (let column = 0, shifted = shift; column < after.length; column++) {
    product += after[column]! * before[shifted]!;
    if (++shifted === after.length) shifted = 0;
  }
  return product;
}

/** For each pixel, the sum of the surprise that starts at it and at all the pixels above it, less that on their left. */
function sumDownwards({ tokens: { first, width, length, pixelCount }, alone }: Evidence): Float32Array {
  const sums = new Float32Array(width + pixelCount + 1);
  for (let token = 0; token < length; token++) {
    const surprise = Math.min(MOST_BITS_A_PIXEL, alone[token]!);
    sums[width + first[token]!]! += surprise;
    sums[width + first[token]! + 1]! -= surprise;
  }
  for (let at = width; at < sums.length; at++) sums[at]! += sums[at - width]!;
  return sums;
}

/**
 * Upright edges, margins and the jump from a row's end to the next row's start stay in their columns for many rows.
 * So they show how the parts on either side of a cut line up, even when whole rows are lost between them.
 */
export class Columns {
  private readonly before: Profile;
  private readonly after: Profile;

  constructor(private readonly evidence: Evidence) {
    const sums = sumDownwards(evidence);
    this.before = new Profile(sums, evidence.tokens.width);
    this.after = new Profile(sums, evidence.tokens.width);
  }

  /** The bits by which the columns line up better with a cut than without. */
  gain(from: number, to: number, gap: number): number {
    const { first, width, pixelCount } = this.evidence.tokens;
    const [start, end] = [first[from]!, first[to]!];
    const above = Math.min(ROWS, Math.floor(start / width)) * width;
    const below = Math.min(ROWS, Math.floor((pixelCount - end) / width)) * width;
    if (above === 0 || below === 0) return 0;
    this.before.cover(start - above, start);
    this.after.cover(end, end + below);
    return this.bitsAt(gap % width) - this.bitsAt((end - start) % width);
  }

  private bitsAt(shift: number): number {
    const { before, after } = this;
    const product = Math.max(0, productAt(before.values, after.values, shift));
    const correlation = product / Math.sqrt(before.squares * after.squares);
    const byChance = WEIGHT * Math.log2(1 + (correlation ** 2 * after.values.length) / CHANCE ** 2);
    return Math.min(byChance, BITS_A_COLUMN * Math.sqrt(before.standingOut * after.standingOut) * correlation);
  }
}
