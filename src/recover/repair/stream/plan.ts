import { faultBits, lengthBits, truncationBits } from "./fault-odds.js";
import type { Placed } from "./locate.js";
import type { Seams } from "./seams.js";

/** Cuts in order and apart, after which the tokens make exactly the picture. */
export interface Plan {
  cuts: Placed[];
  score: number;
}

/** Trailing bytes may be anything, even the end of an earlier version of the same picture. */
const OLD_DATA_BITS = 24;
/** What a cut must save beyond its cost, since a picture can fit a shifted row better by chance. */
const DOUBT = 18;

export function planOf(cuts: readonly Placed[]): Plan {
  return {
    cuts: cuts.toSorted((a, b) => a.from - b.from),
    score: cuts.reduce((sum, { score }) => sum + score - DOUBT, 0),
  };
}

export const totalShift = (seams: Seams, cuts: readonly Placed[]): number =>
  cuts.reduce((sum, cut) => sum + seams.shiftOf(cut), 0);

/** Makes up for `shift` pixels at the end: the file was cut short, or other bytes follow the picture. */
export function ending(seams: Seams, shift: number, notBefore: number): Placed | undefined {
  const { tokens, evidence } = seams;
  const to = tokens.length;
  const end = tokens.pixelCount + shift;
  const next = tokens.atPixel(end);
  const from = shift >= 0 ? to : tokens.first[next] === end ? next : next - 1;
  if (from < notBefore) return undefined;
  const cut = { from, to, gap: end - tokens.first[from]! };
  const bytes = tokens.offset[to]! - tokens.offset[from]!;
  const asJunk = evidence.excess[to]! - evidence.excess[from]!;
  let followsOn = 0;
  for (let token = from; token < to && tokens.first[token]! < end + tokens.width; token++) {
    followsOn += evidence.alone[token]! - evidence.near[token]!;
  }
  const asOldData = -OLD_DATA_BITS - Math.max(0, followsOn);
  const trailer = Math.max(asJunk, asOldData) - (cut.gap === 0 ? lengthBits(bytes) : faultBits(tokens, cut));
  return {
    ...cut,
    earliest: from,
    latest: from,
    score: shift >= 0 ? -truncationBits(tokens, shift, notBefore === 0) : trailer,
  };
}
