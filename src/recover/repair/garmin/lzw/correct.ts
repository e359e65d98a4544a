import { concatBytes } from "../../../../core/bytes.js";
import type { StretchJudge } from "./stretch.js";
import type { Piece } from "./walk.js";
import { YieldCounter } from "./yield-counter.js";

/** The most codes that are tried for one stretch, and the most corrections that are kept. */
const [WORK, MOST_CORRECTIONS] = [8_000_000, 10_000];

/** A stretch with one fault undone. */
export interface Correction {
  /** The byte of the stream that was wrong. */
  offset: number;
  /** The stretch's own bytes; its codes start at the same bit of the first as before. */
  codes: Uint8Array;
  endBit: number;
}

/**
 * Every way to change one byte, put one back or take `surplus` out, after which the piece is a sound stretch that
 * makes `wanted` bytes. A fault lies at or before the first unsound code, mostly close to it, so the search goes backwards.
 */
export function findCorrections(
  judge: StretchJudge,
  stream: Uint8Array,
  piece: Piece,
  { surplus, wanted, isLast }: { surplus: number; wanted: number; isLast: boolean },
): Correction[] {
  if (surplus < -1) return [];
  const start = piece.firstBit >>> 3;
  const bytes = stream.subarray(start, isLast ? stream.length : (piece.endBit + 7) >>> 3);
  const found: Correction[] = [];
  const counter = new YieldCounter(judge.book, piece.firstBit & 7, judge.codes);
  const mostWork = judge.work + WORK;
  const consider = (codes: Uint8Array, at: number): void => {
    const trial = judge.try(codes, piece.firstBit & 7);
    const fits = isLast ? judge.endsAt(trial, codes.length * 8) : trial.outcome === "whole";
    if (fits && trial.made === wanted) found.push({ offset: start + at, codes: codes.slice(), endBit: trial.bit });
  };
  const last = Math.min(bytes.length - 1 - surplus, ((piece.trial.bit + judge.book.maxWidth) >>> 3) - start);
  for (let at = last; at >= 0 && judge.work + counter.work < mostWork && found.length < MOST_CORRECTIONS; at--) {
    if (surplus > 0) {
      consider(concatBytes([bytes.subarray(0, at), bytes.subarray(at + surplus)]), at);
      continue;
    }
    const edited = concatBytes([bytes.subarray(0, at), [0], bytes.subarray(at + 1 + surplus)]);
    counter.focus(edited, at);
    for (let value = 0; value < 256; value++) {
      edited[at] = value;
      if (counter.yieldOf(edited) === wanted) consider(edited, at);
    }
  }
  return found;
}
