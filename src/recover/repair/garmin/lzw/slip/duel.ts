// The scan's model has learnt the damage too, and so favours the reading that changes least. Packing two bodies anew,
// learning on the way, is slower but free of that.
import { endOf, type Span } from "../../../../../core/node.js";
import { spanOf } from "../../draft.js";
import { PictureModel } from "../model/picture-model.js";
import type { SlipScan } from "./slip-scan.js";
import type { Reading, Stretch } from "./weigh-stretch.js";

export interface Contender extends Stretch {
  reading: Reading;
}

/** The rows that either changes, and as many before them to learn from as `most` bytes allow. */
function partsAround(pair: readonly Stretch[], { model, surplus }: SlipScan, most: number): Span[] | undefined {
  if (model.size <= most) return [spanOf(0, model.size)];
  const ranges = pair
    .map(({ from, to }) => ({ from, to: Math.min(model.size, to - surplus + model.reachAt(to)) }))
    .sort((a, b) => a.from - b.from);
  const spare = Math.floor((most - ranges.reduce((sum, { from, to }) => sum + to - from, 0)) / 2);
  if (spare < 0) return undefined;
  const first = spanOf(Math.max(0, ranges[0]!.from - spare), ranges[0]!.to);
  const second = Math.max(endOf(first), ranges[1]!.from - spare);
  return [first, spanOf(second, Math.max(second, ranges[1]!.to))];
}

/** By how many bits `challenger` beats `holder`, packing up to `most` bytes of each. Undefined if that is too few. */
export function leadOf(challenger: Contender, holder: Contender, scan: SlipScan, most: number): number | undefined {
  const parts = partsAround([challenger, holder], scan, most);
  if (!parts) return undefined;
  const [gapFrom, gapTo] = [endOf(parts[0]!), parts[1]?.offset ?? endOf(parts[0]!)];
  const costOf = ({ from, to, reading }: Contender): number =>
    PictureModel.packedSize(scan.layout, scan.data, scan.bodyWith(from, to, reading.bytes), parts) +
    (from >= gapTo ? scan.costOfGap(gapFrom, gapTo) : 0);
  return costOf(holder) - costOf(challenger);
}
