import { Origin } from "../mask.js";
import type { Cut } from "./seams.js";
import type { Tokens } from "./tokens.js";

/** Calls `visit` for each token that the cuts keep, with its place in the picture. */
function placeTokens(tokens: Tokens, cuts: readonly Cut[], visit: (token: number, at: number) => void): void {
  let token = 0;
  let at = 0;
  for (const { from, to, gap } of [...cuts, { from: tokens.length, to: tokens.length, gap: 0 }]) {
    for (; token < from; at += tokens.count(token++)) visit(token, at);
    token = to;
    at += gap;
  }
}

/** Where each pixel comes from. Tokens from `movedFrom` on are placed by inference; a copy is no surer than its source. */
export function maskOf(tokens: Tokens, cuts: readonly Cut[], total: number, movedFrom: number): Uint8Array {
  const mask = new Uint8Array(total).fill(Origin.filled);
  placeTokens(tokens, cuts, (token, start) => {
    const lag = tokens.lag[tokens.kind[token]!]!;
    const own = token < movedFrom ? Origin.decoded : Origin.moved;
    for (let at = start, end = Math.min(total, start + tokens.count(token)); at < end; at++) {
      mask[at] = lag === 0 ? own : at < lag ? Origin.filled : Math.max(own, mask[at - lag]!);
    }
  });
  return mask;
}

/** Draws the kept tokens. Lost pixels stay as they are, and copies take them up. */
export function draw(tokens: Tokens, cuts: readonly Cut[], pixels: Uint8Array | Uint16Array): void {
  const { canvas, margin, first } = tokens;
  placeTokens(tokens, cuts, (token, start) => {
    const lag = tokens.lag[tokens.kind[token]!]!;
    const source = margin + first[token]! - start;
    for (let at = Math.max(start, lag), end = Math.min(pixels.length, start + tokens.count(token)); at < end; at++) {
      pixels[at] = lag === 0 ? canvas[source + at]! : pixels[at - lag]!;
    }
  });
}
