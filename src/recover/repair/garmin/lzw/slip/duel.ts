// The scan's model has learnt the damage too, and so favours the reading that changes least. Packing two bodies anew,
// learning on the way, is slower but free of that.
import { endOf, type Span } from "../../../../../core/node.js";
import { spanOf } from "../../draft.js";
import { PictureModel } from "../model/picture-model.js";
import type { SlipScan } from "./slip-scan.js";
import { byCost, type Reading, type Stretch } from "./weigh-stretch.js";

export interface Contender extends Stretch {
  reading: Reading;
}

/** The rows that either changes, and as many before them to learn from as `most` bytes allow. */
function partsAround(pair: readonly Stretch[], { model, surplus }: SlipScan, most: number): [Span, Span] | undefined {
  const ranges = pair
    .map(({ from, to }) => ({ from, to: Math.min(model.size, to - surplus + model.reachAt(to)) }))
    .sort((a, b) => a.from - b.from);
  const spare = Math.floor((most - ranges.reduce((sum, { from, to }) => sum + to - from, 0)) / 2);
  if (spare < 0) return undefined;
  const first = spanOf(Math.max(0, ranges[0]!.from - spare), ranges[0]!.to);
  const second = Math.max(endOf(first), ranges[1]!.from - spare);
  return [first, spanOf(second, Math.max(second, ranges[1]!.to))];
}

const packedSize = ({ from, to, reading }: Contender, scan: SlipScan, parts: readonly Span[]): number =>
  PictureModel.packedSize(scan.layout, scan.data, scan.bodyWith(from, to, reading.bytes), parts);

/** The holder stays when `most` bytes do not cover the rows that the two change. */
function beats(challenger: Contender, holder: Contender, scan: SlipScan, most: number): boolean {
  const parts = partsAround([challenger, holder], scan, most);
  if (!parts) return false;
  const [gapFrom, gapTo] = [endOf(parts[0]), parts[1].offset];
  const costOf = (contender: Contender): number =>
    packedSize(contender, scan, parts) + (contender.from >= gapTo ? scan.costOfGap(gapFrom, gapTo) : 0);
  return costOf(challenger) < costOf(holder);
}

/** The one that packs smallest, the earlier in a tie. A body of more than `most` bytes is compared in parts, by pairs. */
export function winnerOf<Entry extends Contender>(contenders: readonly Entry[], scan: SlipScan, most: number): Entry {
  const { size } = scan.model;
  if (contenders.length === 1) return contenders[0]!;
  if (size > most)
    return contenders.reduce((holder, challenger) => (beats(challenger, holder, scan, most) ? challenger : holder));
  const packed = contenders.map((contender) => ({ contender, cost: packedSize(contender, scan, [spanOf(0, size)]) }));
  return packed.sort(byCost)[0]!.contender;
}
