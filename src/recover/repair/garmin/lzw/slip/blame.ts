// Every stretch is sound, but together they make too many or too few bytes. Only the picture tells which is at fault.

import type { Walked } from "../walk.js";
import { winnerOf } from "./duel.js";
import type { SlipScan } from "./slip-scan.js";
import { byCost, type Reading, type Stretch, weighStretch } from "./weigh-stretch.js";

/** A stretch within so many bits of the culprit is its rival, and one that is so far behind is cleared. */
const [RIVAL, CLEARED] = [60, 500];
/** A stretch may challenge the scan's favourite from so far behind: the scan's bias grows with the length of a row. */
const [BIAS, BIAS_A_BYTE] = [200, 0.5];
const MOST_CONTENDING = 6;
/** A stretch may take this share of the work that is left, and more if there are few. */
const SHARES = 4;

export interface Suspect extends Stretch {
  /** Of the fault lying here, in bits: by its best reading, or else by the break in the rows alone. */
  cost: number;
  readings: Reading[];
}

export interface Blame {
  /** Without readings, no changed byte explains the fault. */
  culprit: Suspect;
  /** The first byte of the data that might be out of place, and the first for which that is about as likely. */
  firstDoubt: number;
  firstRival?: number;
}

/** A greedy writer ends no stretch with a string that the next one's first byte would have made a known one. */
function besideUngreedyReset({ judge, stream, pieces }: Walked): number[] | undefined {
  const resets = [...pieces.keys()].slice(1).filter((index) => {
    judge.try(stream, pieces[index - 1]!.firstBit);
    return judge.barredStarts().includes(judge.firstCode(stream, pieces[index]!.firstBit));
  });
  return resets.length === 1 ? [resets[0]! - 1, resets[0]!] : undefined;
}

function suspectsOf(walked: Walked, scan: SlipScan): Suspect[] {
  const accused = besideUngreedyReset(walked);
  let to = 0;
  return walked.pieces
    .map(({ trial }, index): Suspect => {
      const from = to;
      to += trial.made;
      return { index, from, to, cost: scan.costOfSlip(from, to), readings: [] };
    })
    .filter(({ index }) => accused?.includes(index) ?? true)
    .sort(byCost);
}

/** The winner of a knockout among the stretches that come close, with its winning reading first. */
function settle(corrected: readonly Suspect[], scan: SlipScan): Suspect {
  const { duelWork } = scan.effort;
  const best = corrected[0]!;
  const margin = BIAS + BIAS_A_BYTE * scan.layout.stride;
  const close = corrected.filter(({ cost }) => cost <= best.cost + margin).slice(0, MOST_CONTENDING);
  // In a small picture, each stretch fields several readings.
  const fielded = Math.max(
    1,
    Math.min(scan.effort.finalists, Math.floor(duelWork / (2 * scan.model.size * close.length))),
  );
  const contenders = close.flatMap((suspect) =>
    suspect.readings.slice(0, fielded).map((reading) => ({ ...suspect, reading })),
  );
  const most = duelWork / 2 / Math.max(3, contenders.length - 1);
  const { reading, ...winner } = winnerOf(contenders, scan, most);
  return { ...winner, readings: [reading, ...winner.readings.filter((other) => other !== reading)] };
}

export function blame(walked: Walked, scan: SlipScan): Blame {
  const suspects = suspectsOf(walked, scan);
  // Bytes were lost or inserted as well, so no changed byte explains it all.
  let workLeft = walked.surplus === 0 ? scan.effort.work : 0;
  const weighed = suspects.map((suspect, rank): Suspect => {
    if (workLeft <= 0) return suspect;
    const share = Math.max(scan.effort.workAStretch, workLeft / Math.min(suspects.length - rank, SHARES));
    const { readings, work } = weighStretch(walked, scan, suspect, share);
    workLeft -= work;
    return { ...suspect, readings, cost: readings[0]?.cost ?? suspect.cost };
  });
  const corrected = weighed.filter(({ readings }) => readings.length > 0).sort(byCost);
  const culprit = corrected.length > 0 ? settle(corrected, scan) : suspects[0]!;
  const firstOf = (among: readonly Suspect[], margin: number): number | undefined => {
    const others = among.filter(({ index, cost }) => index !== culprit.index && cost <= culprit.cost + margin);
    return others.length > 0 ? others.reduce((first, { from }) => Math.min(first, from), culprit.from) : undefined;
  };
  return {
    culprit,
    firstDoubt: firstOf([...suspects, ...weighed], CLEARED) ?? culprit.from,
    firstRival: firstOf(weighed, RIVAL),
  };
}
