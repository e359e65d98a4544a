// What a stream says of the length of its rows.
import { findBlanks } from "./blanks.js";
import type { Codec } from "./codec.js";
import { TokenModel } from "./model.js";
import { Tokens } from "./tokens.js";

export const WIDEST_GUESS = 4096;
const SAMPLED_PIXELS = 150_000;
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

/** What the start of a stream costs, in bits, if its rows have a given width. */
export function bitsAtWidth({ codec, bytes }: { codec: Codec; bytes: Uint8Array }, width: number): number {
  const tokens = new Tokens(codec, bytes, width, SAMPLED_PIXELS);
  const model = new TokenModel(tokens, 1, new Uint8Array(tokens.length));
  let bits = 0;
  for (let token = 0; token < tokens.length; token++) bits += model.costInPlace(token);
  return bits;
}
