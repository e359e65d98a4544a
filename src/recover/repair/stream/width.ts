// What a stream says of the length of its rows.
import { colorDistance } from "../likeness.js";
import { findBlanks } from "./blanks.js";
import type { Codec } from "./codec.js";
import { TokenModel } from "./model.js";
import { Tokens } from "./tokens.js";

export const WIDEST_GUESS = 4096;
const SAMPLED_PIXELS = 320_000;
const LEARNED_PIXELS = 80_000;
const SAMPLED_EDGES = 1500;
const MOST_PIXELS = 2 ** 26;
/** Row ends that fall between packets this improbably, in bits, are no chance. */
export const CONVINCING_ENDS = 30;

/** A stream's packets, before its width is known. */
export function rowlessTokens(codec: Codec, bytes: Uint8Array): Tokens {
  return new Tokens(codec, bytes, 1, Math.min(MOST_PIXELS, 2 ** 22 + 256 * bytes.length), findBlanks(codec, bytes));
}

/** How many rows in a row end between two packets, counted from the start or the end, and how unlikely that is by chance. */
export function rowEnds(tokens: Tokens, width: number, fromEnd = false): { rows: number; bits: number } {
  const { first, pixelCount, length } = tokens;
  let rows = 0;
  let passed = 0;
  for (; (rows + 1) * width <= pixelCount; rows++) {
    const pixel = fromEnd ? pixelCount - (rows + 1) * width : (rows + 1) * width;
    const token = tokens.atPixel(pixel);
    if (first[token] !== pixel) break;
    passed = fromEnd ? length - token : token;
  }
  return { rows, bits: passed > 0 ? rows * Math.log2((rows * width) / passed) : 0 };
}

/** The width whose rows end between packets most convincingly. */
export function widthByRowEnds(tokens: Tokens, fromEnd = false): { width: number; rows: number; bits: number } {
  let best = { width: 0, rows: 0, bits: 0 };
  for (let width = 2; width <= WIDEST_GUESS; width++) {
    const ends = rowEnds(tokens, width, fromEnd);
    if (ends.bits > best.bits) best = { width, ...ends };
  }
  return best;
}

/** The share of a stream's bits that knowing the row above saves at a width, beyond what a wrong width saves. */
export function rowGain(codec: Codec, bytes: Uint8Array, width: number): number {
  const bitsAt = (lag: number): number => {
    const tokens = new Tokens(codec, bytes, lag, SAMPLED_PIXELS);
    const model = new TokenModel(tokens, 1, new Uint8Array(tokens.length), LEARNED_PIXELS);
    const step = Math.ceil(tokens.length / LEARNED_PIXELS);
    let bits = 1;
    for (let token = 0; token < tokens.length; token += step) bits += model.costInPlace(token);
    return bits;
  };
  return 1 - bitsAt(width) / bitsAt(Math.round(width * 1.37) + 5);
}

/** Widths at which edges repeat from row to row, the plainest first. `colors` are those of the pixel values. */
export function widthsByLikeness(tokens: Tokens, colors: Uint32Array): number[] {
  const pixels = tokens.canvas.subarray(tokens.margin, tokens.margin + tokens.pixelCount);
  const widest = Math.min(WIDEST_GUESS, pixels.length >> 2);
  const longest = widest + (widest >> 1);
  const step = Math.ceil(tokens.length / SAMPLED_EDGES);
  const distance = new Float64Array(longest + 1);
  const compared = new Float64Array(longest + 1);
  for (let token = 1; token < tokens.length; token += step) {
    const at = tokens.first[token]!;
    const [left, right] = [colors[pixels[at - 1] ?? 0]!, colors[pixels[at] ?? 0]!];
    for (let lag = 1; lag <= longest && lag < at; lag++) {
      const apart =
        colorDistance(left, colors[pixels[at - lag - 1]!]!) + colorDistance(right, colors[pixels[at - lag]!]!);
      distance[lag]! += Math.sqrt(apart);
      compared[lag]!++;
    }
  }
  const mean = (lag: number): number => distance[Math.round(lag)]! / (compared[Math.round(lag)]! || 1);
  const dip = (lag: number): number =>
    Math.min(mean(lag / 2), (mean(lag * 0.71) + mean(lag * 1.29) + mean(lag * 1.5)) / 3) - mean(lag);
  const widths = Array.from({ length: Math.max(0, widest - 7) }, (_, index) => ({
    width: index + 8,
    dip: dip(index + 8),
  }));
  return widths.sort((a, b) => b.dip - a.dip).map(({ width }) => width);
}
