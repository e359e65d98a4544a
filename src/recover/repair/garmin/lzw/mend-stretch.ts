import { firstDifference } from "../../../../core/bytes.js";
import { rowsStart } from "../../../../formats/garmin/layout.js";
import { demote, Origin } from "../../mask.js";
import { type Draft, place } from "../draft.js";
import { BodyModel } from "../rows/body-model.js";
import { BIT } from "../rows/plane-model.js";
import type { Correction } from "./correct.js";
import type { StretchJudge } from "./stretch.js";

/** The most bytes that are scored to rank the corrections of one stretch. */
const WORK = 1_200_000;
/** Corrections that cost no more than this above the best are its rivals. */
const RIVAL_MARGIN = 12 * BIT;

export interface Choice {
  correction: Correction;
  /** Other corrections that give other pixels and are about as likely. */
  rivals: number;
}

/** Puts into the draft at `position` the correction that is most like the picture around it. */
export function applyBest(
  draft: Draft,
  position: number,
  { judge, firstBit, corrections }: { judge: StretchJudge; firstBit: number; corrections: readonly Correction[] },
): Choice {
  const expand = ({ codes, endBit }: Correction): Uint8Array =>
    judge.expand(codes, firstBit & 7, endBit, draft.bytes.length - position);
  const first = expand(corrections[0]!);
  place(draft, position, first, Origin.decoded);
  const model = new BodyModel(draft.layout, draft.bytes);
  const end = position + first.length + model.planeAt(position + first.length).lag;
  const ranked = corrections
    .slice(0, Math.ceil(WORK / (end - position + 2 * draft.layout.stride)))
    .map((correction) => {
      const bytes = expand(correction);
      draft.bytes.set(bytes, position);
      return { correction, bytes, cost: model.costBetween(draft.bytes, position, end) };
    })
    .sort((a, b) => a.cost - b.cost);
  const best = ranked[0]!;
  draft.bytes.set(best.bytes, position);
  const differences = ranked
    .filter(({ cost }) => cost <= best.cost + RIVAL_MARGIN)
    .flatMap(({ bytes }) => firstDifference(bytes, best.bytes) ?? []);
  const before = judge.expand(
    best.correction.codes,
    firstBit & 7,
    (best.correction.offset - (firstBit >>> 3)) * 8,
    first.length,
  );
  const doubted = position + Math.min(before.length, ...differences);
  // A map is no picture, so nothing speaks for one reading of it over another.
  const touchesMap = position < rowsStart(draft.layout) && ranked.length > 1;
  demote(draft.origins, Origin.moved, touchesMap ? position : doubted, position + first.length);
  return { correction: best.correction, rivals: differences.length };
}
