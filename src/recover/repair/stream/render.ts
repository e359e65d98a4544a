import { Origin } from "../mask.js";
import type { Cut } from "./seams.js";
import type { Tokens } from "./tokens.js";

/** Calls `visit` for each stretch of kept tokens that copy from the same distance, or not at all, with its place in the picture. */
function placeTokens(
  { first, kind, lag, length }: Tokens,
  cuts: readonly Cut[],
  visit: (pixel: number, count: number, lag: number, at: number) => void,
): void {
  let token = 0;
  let at = 0;
  for (const { from, to, gap } of [...cuts, { from: length, to: length, gap: 0 }]) {
    while (token < from) {
      const [pixel, distance] = [first[token]!, lag[kind[token]!]!];
      while (token < from && lag[kind[token]!] === distance) token++;
      visit(pixel, first[token]! - pixel, distance, at);
      at += first[token]! - pixel;
    }
    token = to;
    at += gap;
  }
}

/** Where each pixel comes from. Tokens from `movedFrom` on are placed by inference; a copy is no surer than its source. */
export function maskOf(tokens: Tokens, cuts: readonly Cut[], total: number, movedFrom: number): Uint8Array {
  const mask = new Uint8Array(total).fill(Origin.filled);
  const firstMoved = tokens.first[Math.min(movedFrom, tokens.length)]!;
  placeTokens(tokens, cuts, (pixel, count, lag, start) => {
    for (let at = start, end = Math.min(total, start + count); at < end; at++) {
      const own = pixel + at - start < firstMoved ? Origin.decoded : Origin.moved;
      mask[at] = lag === 0 ? own : at < lag ? Origin.filled : Math.max(own, mask[at - lag]!);
    }
  });
  return mask;
}

/** Draws the kept tokens. Lost pixels stay as they are, and copies take them up. */
export function draw(tokens: Tokens, cuts: readonly Cut[], pixels: Uint8Array | Uint16Array): void {
  const { canvas, margin } = tokens;
  placeTokens(tokens, cuts, (pixel, count, lag, start) => {
    const source = margin + pixel - start;
    for (let at = Math.max(start, lag), end = Math.min(pixels.length, start + count); at < end; at++) {
      pixels[at] = lag === 0 ? canvas[source + at]! : pixels[at - lag]!;
    }
  });
}
