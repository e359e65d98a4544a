import type { Correction } from "../correct.js";
import type { Walked } from "../walk.js";
import { ChangedByteSearch } from "./changed-byte.js";
import type { SlipScan } from "./slip-scan.js";
import { StretchScorer } from "./stretch-scorer.js";

/** The bytes from a code's start that tell how suspect it is. */
const CODE_REACH = 4;
/** Work counts in scored bytes. So many tried codes, or expanded bytes, take about as long as one. */
const [CODES_A_BYTE, COPIES_A_BYTE] = [24, 100];

/** A stretch, and the bytes of the data that it made. */
export interface Stretch {
  index: number;
  from: number;
  to: number;
}

export interface Reading {
  correction: Correction;
  bytes: Uint8Array;
  /** In bits, on the scale of the scan. */
  cost: number;
}

export const byCost = (a: { cost: number }, b: { cost: number }): number => a.cost - b.cost;

/** The stretch's bytes, with those first whose codes make what is least like the picture. */
function bySuspicion(search: ChangedByteSearch, scorer: StretchScorer): number[] {
  const costs = search.madeBeforeEachByte().map((made) => scorer.costAsStored(made, CODE_REACH));
  return [...costs.keys()].sort((a, b) => costs[b]! - costs[a]!);
}

/** The likeliest ways to mend one stretch, the best first, as far as they are found with `mostWork`. */
export function weighStretch(
  walked: Walked,
  scan: SlipScan,
  { index, from, to }: Stretch,
  mostWork: number,
): { readings: Reading[]; work: number } {
  const { judge, pieces } = walked;
  const length = to - from - scan.surplus;
  if (length <= 0) return { readings: [], work: 0 };
  const search = new ChangedByteSearch(walked, index, length);
  const scorer = new StretchScorer(scan, from, to);
  const judgedBefore = judge.work;
  let copied = 0;
  const work = (): number =>
    scorer.work + (search.work + judge.work - judgedBefore) / CODES_A_BYTE + copied / COPIES_A_BYTE;
  const found: Reading[] = [];
  for (const at of bySuspicion(search, scorer)) {
    for (const correction of search.correctionsAt(at)) {
      if (found.length > 0 && work() > mostWork) break;
      const bytes = judge.expandCounted(correction.codes, pieces[index]!.firstBit & 7, correction.endBit, length);
      const cost = scorer.ownCost(bytes);
      copied += length;
      if (Number.isFinite(cost)) found.push({ correction, bytes, cost });
    }
    if (work() > mostWork * (found.length > 0 ? 1 : 2)) break;
  }
  const readings = found
    .sort(byCost)
    .slice(0, scan.effort.finalists)
    .map((reading) => ({ ...reading, cost: scorer.wholeCost(reading.bytes, reading.cost) }))
    .filter(({ cost }) => Number.isFinite(cost));
  return { readings: readings.sort(byCost), work: work() };
}
