import { BitSet } from "../../../formats/pmap/bit-set.js";
import { Origin } from "../mask.js";
import { type Claims, DROPPED, type Gap } from "./claims.js";

export interface Rivalry {
  /** Where the positions that were dropped for a changed digit really belonged. */
  gaps: Gap[];
  /** Pixels that two colours claim with equal right. */
  undecided: number;
}

function contestedPixels(claims: Claims): Set<number> {
  const listed = new BitSet(claims.area);
  const contested = new Set<number>();
  for (let at = 0; at < claims.list.count; at++) {
    const pixel = claims.pixelOf(at);
    if (pixel >= 0 && !listed.add(pixel)) contested.add(pixel);
  }
  return contested;
}

/** Leaves one claim for each pixel: one with a known colour, then one that fits its line's order, then the later. */
export function settleRivals(claims: Claims): Rivalry {
  const { list, origins, lines } = claims;
  const contested = contestedPixels(claims);
  const holders = new Map<number, number>();
  const rivalry: Rivalry = { gaps: [], undecided: 0 };
  const drop = (at: number): void => {
    if (origins[at]! < Origin.filled && claims.isDisplaced(at)) rivalry.gaps.push(claims.gapAround(at));
    origins[at] = DROPPED;
  };
  const weakness = (at: number): number => (origins[at] === Origin.filled ? 2 : Number(claims.isDisplaced(at)));
  for (let at = 0; at < list.count; at++) {
    const pixel = claims.pixelOf(at);
    if (pixel < 0) drop(at);
    if (!contested.has(pixel)) continue;
    const holder = holders.get(pixel);
    const lead = holder === undefined ? 1 : weakness(holder) - weakness(at);
    if (lead >= 0) holders.set(pixel, at);
    if (holder === undefined) continue;
    if (lead === 0 && origins[at]! < Origin.filled && list.colors[lines[at]!] !== list.colors[lines[holder]!]) {
      origins[at] = Origin.moved;
      rivalry.undecided++;
    }
    drop(lead >= 0 ? holder : at);
  }
  return rivalry;
}
