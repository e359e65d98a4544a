import { firstDifference } from "../../../../core/bytes.js";
import type { Span } from "../../../../core/node.js";
import { plural } from "../../../../core/wording.js";
import { type Layout, rowsStart } from "../../../../formats/garmin/layout.js";
import { commonActions } from "../../actions.js";
import { demote, Origin } from "../../mask.js";
import { type BlockJob, type Draft, place, placeName } from "../draft.js";
import { BodyModel } from "../rows/body-model.js";
import { BIT, type PlaneModel } from "../rows/plane-model.js";
import type { Correction } from "./correct.js";
import type { StretchJudge } from "./stretch.js";

/** For the corrections of one stretch: the most bytes that the model scores, and that are compared to choose those. */
const [SCORED_BYTES, COMPARED_BYTES] = [500_000, 5_000_000];
/** Corrections that cost no more than this above the best are its rivals. */
export const RIVAL_BITS = 12;

interface Candidate {
  correction: Correction;
  bytes: Uint8Array;
}

export interface Choice {
  correction: Correction;
  /** Other corrections that give other pixels and are about as likely. */
  rivals: number;
}

/** How often a byte differs from the one above or before it: a rough cost that takes a fraction of the model's time. */
function roughness(body: Uint8Array, from: number, to: number, { lag, plane: { unit } }: PlaneModel): number {
  let changes = 0;
  for (let at = Math.max(from, unit); at < to; at++) {
    if (body[at] !== body[at - unit]) changes++;
    if (at >= lag && body[at] !== body[at - lag]) changes++;
  }
  return changes;
}

/** Puts into a gap of the draft the correction that is most like the picture around it. */
export function applyBest(
  draft: Draft,
  { offset: position, length }: Span,
  { judge, firstBit, corrections }: { judge: StretchJudge; firstBit: number; corrections: readonly Correction[] },
): Choice {
  const expand = ({ codes, endBit }: Correction): Uint8Array =>
    judge.expandCounted(codes, firstBit & 7, endBit, length);
  place(draft, position, expand(corrections[0]!), Origin.decoded);
  const model = new BodyModel(draft.layout, draft.bytes);
  const plane = model.planeAt(position + length);
  const end = Math.min(draft.bytes.length, position + length + plane.lag);
  const rank = (candidates: readonly Candidate[], costOf: () => number): (Candidate & { cost: number })[] =>
    candidates
      .map(({ correction, bytes }) => {
        draft.bytes.set(bytes, position);
        return { correction, bytes, cost: costOf() };
      })
      .sort((a, b) => a.cost - b.cost);
  const candidates = corrections
    .slice(0, Math.ceil(COMPARED_BYTES / (end - position)))
    .map((correction) => ({ correction, bytes: expand(correction) }));
  const scored = Math.ceil(SCORED_BYTES / (end - position + 2 * draft.layout.stride));
  const likeliest =
    candidates.length > scored ? rank(candidates, () => roughness(draft.bytes, position, end, plane)) : candidates;
  const ranked = rank(
    likeliest.slice(0, scored),
    () => model.costBetween(draft.bytes, position, end) + model.penaltyBetween(draft.bytes, position, end),
  );
  const best = ranked[0]!;
  draft.bytes.set(best.bytes, position);
  const differences = ranked
    .filter(({ cost }) => cost <= best.cost + RIVAL_BITS * BIT)
    .flatMap(({ bytes }) => firstDifference(bytes, best.bytes) ?? []);
  const before = judge.expand(
    best.correction.codes,
    firstBit & 7,
    (best.correction.offset - (firstBit >>> 3)) * 8,
    length,
  );
  const doubted = position + Math.min(before.length, ...differences);
  // A map is no picture, so nothing speaks for one reading of it over another.
  const touchesMap = position < rowsStart(draft.layout) && ranked.length > 1;
  demote(draft.origins, Origin.moved, touchesMap ? position : doubted, position + length);
  return { correction: best.correction, rivals: differences.length };
}

export function reportCorrection(
  job: BlockJob,
  layout: Layout,
  { correction, rivals, streamStart, gap, surplus }: Choice & { streamStart: number; gap: Span; surplus: number },
): void {
  const span = { offset: streamStart + correction.offset, length: surplus < 0 ? 0 : Math.max(1, surplus) };
  const edit =
    surplus > 0
      ? `${plural(surplus, "inserted byte")} taken out`
      : `a ${surplus < 0 ? "lost" : "changed"} byte worked out`;
  const message = `${edit}, after which the LZW codes from ${placeName(layout, gap.offset)} on are sound and make just the ${plural(gap.length, "byte")} that are lacking`;
  job.act(commonActions.corrected, message, span);
  if (rivals > 0) {
    job.act(commonActions.ambiguous, `${plural(rivals, "other correction")} would fit the picture about as well`, span);
  }
}
