import { bodySize, type Layout } from "../../../../formats/garmin/layout.js";
import { BodyModel } from "../rows/body-model.js";
import { LARGEST_SEARCHED } from "../rows/mend-rows.js";
import { BIT } from "../rows/plane-model.js";
import { SeamFinder } from "../rows/seams.js";
import { soundYield, type Walked } from "./walk.js";

/** The most stretches that are suspected, of a small body and of a large one, where each takes longer to try. */
const [MOST_SUSPECTS, MOST_IN_LARGE, LARGE_BODY] = [8, 2, 2 ** 17];
/** A stretch is suspected if the break in the rows fits it this nearly as well as the likeliest. */
const MARGIN = 200 * BIT;

export interface Suspects {
  /** The stream with one stretch marked unsound in each, the likeliest first. */
  readings: { walked: Walked; breakCost: number }[];
  model?: BodyModel;
}

function blaming(walked: Walked, index: number): Walked {
  const { pieces, stream } = walked;
  const endBit = index === pieces.length - 1 ? stream.length * 8 : pieces[index]!.endBit;
  return { ...walked, pieces: pieces.with(index, { ...pieces[index]!, isSound: false, endBit }) };
}

/** Every stretch is sound, but together they do not make `total` bytes. A break in the rows shows which is at fault. */
export function suspectStretches(walked: Walked, layout: Layout, total: number): Suspects {
  const { judge, stream, pieces } = walked;
  const made = soundYield(pieces);
  if (pieces.length === 1 || Math.max(made, total) > LARGEST_SEARCHED)
    return { readings: [{ walked: blaming(walked, pieces.length - 1), breakCost: 0 }] };
  const data = new Uint8Array(made + bodySize(layout) - total);
  data.set(judge.expandCounted(stream, 0, pieces.at(-1)!.endBit, made));
  const model = new BodyModel(layout, data);
  const costs = new SeamFinder(model, data, 0).costsOfSeam(0, made - total);
  let end = 0;
  const stretches = pieces.map(({ trial }, index) => {
    const from = end;
    end += trial.made;
    const cost = costs.subarray(from, end).reduce((a, b) => Math.min(a, b), Number.MAX_VALUE);
    return { index, cost, isImpossible: model.penaltyBetween(data, from, end) > 0 };
  });
  const ranked = stretches
    .toSorted((a, b) => a.cost - b.cost)
    .filter(({ cost }, _, [best]) => cost <= best!.cost + MARGIN)
    .slice(0, total < LARGE_BODY ? MOST_SUSPECTS : MOST_IN_LARGE);
  // A value past the map accuses its stretch, wherever the rows seem to break.
  const accused = stretches.find(({ isImpossible }) => isImpossible);
  if (accused && !ranked.includes(accused)) ranked.push(accused);
  return { readings: ranked.map(({ index, cost }) => ({ walked: blaming(walked, index), breakCost: cost })), model };
}
