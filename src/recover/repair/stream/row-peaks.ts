import { TokenModel } from "./model.js";
import type { Tokens } from "./tokens.js";

const NARROWEST = 8;
const SAMPLED_EDGES = 2500;
const LEARNED_PIXELS = 60_000;
const LOOKED_AT_PIXELS = 150_000;
const STRETCH_ROWS = 16;
const MOST_BITS = 14;
/** A peak is measured against the lags this far away on either side: past slanted edges, and over a repeating pattern. */
const [NEAREST, FARTHEST] = [3, 18];
const CONVINCING_DEVIATIONS = 3.5;

function addLags(correlation: Float64Array, surprise: Float32Array, at: number): void {
  for (let lag = 1; lag < correlation.length; lag++) correlation[lag]! += surprise[at - lag]!;
}

/**
 * What is hard to predict from the left, such as an edge or the start of a row, recurs one row further on. So the
 * autocorrelation of that surprise peaks at the width, and a dither pattern, being predictable, does not disturb it.
 */
export class RowPeaks {
  private readonly correlation: Float64Array;
  private readonly deviation: number;

  /** `tokens` need not have the right width. */
  constructor(
    tokens: Tokens,
    readonly widest: number,
  ) {
    const model = new TokenModel(tokens, 0, new Uint8Array(tokens.length), LEARNED_PIXELS);
    const longest = widest + FARTHEST;
    const surprise = new Float32Array(longest + tokens.pixelCount + 1);
    const edges: number[] = [];
    // Of a large picture, only every few stretches are looked at. Each is many of the widest rows long.
    const stretch = STRETCH_ROWS * longest;
    const everyStretch = Math.max(1, Math.floor(tokens.pixelCount / Math.max(stretch, LOOKED_AT_PIXELS)));
    let total = 0;
    for (let token = 0; token < tokens.length; token++) {
      if (Math.floor(tokens.first[token]! / stretch) % everyStretch !== 0) continue;
      const bits = Math.min(MOST_BITS, model.costInPlace(token)) ** 2;
      surprise[longest + tokens.first[token]!] = bits;
      total += bits;
    }
    // Sampling in proportion to the surprise weighs each edge by it.
    for (let at = longest, passed = 0; at < surprise.length; at++) {
      passed += surprise[at]!;
      while (edges.length * total < passed * SAMPLED_EDGES) edges.push(at);
    }
    const correlation = new Float64Array(longest + 1);
    for (const at of edges) addLags(correlation, surprise, at);
    this.correlation = correlation;
    const steps = correlation.map((value, lag) => Math.abs(value - correlation[Math.max(1, lag - 4)]!)).sort();
    this.deviation = Math.max(steps[steps.length >> 1]!, 2 * MOST_BITS ** 2);
  }

  /** How far the correlation at a width stands out from that at the widths around it. */
  prominence(width: number): number {
    if (!Number.isInteger(width) || width < NARROWEST || width > this.widest) return 0;
    const { correlation } = this;
    const highest = (side: number): number => {
      let most = 0;
      for (let away = NEAREST; away <= FARTHEST; away++)
        most = Math.max(most, correlation[Math.max(NEAREST, width + side * away)]!);
      return most;
    };
    return correlation[width]! - Math.max(highest(-1), highest(1));
  }

  /** Dither that runs to and fro repeats only every other row. */
  supports(width: number): boolean {
    return this.isConvincing(width) || this.isConvincing(2 * width);
  }

  isConvincing(width: number): boolean {
    return this.prominence(width) > CONVINCING_DEVIATIONS * this.deviation;
  }
}
