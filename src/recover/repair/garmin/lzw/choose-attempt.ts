import { firstDifference } from "../../../../core/bytes.js";
import { commonActions } from "../../actions.js";
import { demote, Origin } from "../../mask.js";
import { type BlockJob, type Draft, placeName } from "../draft.js";
import { BIT } from "../rows/plane-model.js";

/** The best of many corrections can flatter a picture by smoothing detail away, so a stretch must win by this much. */
const CLEAR_LEAD = 100 * BIT;

/** The repair that follows from blaming one stretch. */
export interface Attempt {
  draft: Draft;
  actions: Parameters<BlockJob["act"]>[];
  /** How badly the break in the rows fits that stretch. */
  breakCost: number;
  /** How unlike a picture the result is; `Number.MAX_VALUE` if no correction fits. */
  pictureCost: number;
}

const costOf = ({ breakCost, pictureCost }: Attempt): number => breakCost + pictureCost;

/** A rival comes close in all, or wins on one count alone. */
const isRival = (other: Attempt, best: Attempt): boolean =>
  costOf(other) <= costOf(best) + CLEAR_LEAD ||
  other.breakCost < best.breakCost ||
  other.pictureCost < best.pictureCost;

/** Takes the likeliest attempt, and records how far the others put it in doubt. */
export function chooseAttempt(job: BlockJob, attempts: readonly Attempt[]): Draft {
  const best = attempts.reduce((a, b) => (costOf(b) < costOf(a) ? b : a));
  const { bytes, origins, layout } = best.draft;
  for (const action of best.actions) job.act(...action);
  const firstDoubt = (among: readonly Attempt[]): number =>
    Math.min(bytes.length, ...among.map(({ draft }) => firstDifference(draft.bytes, bytes) ?? bytes.length));
  const corrected = attempts.filter((attempt) => costOf(attempt) < Number.MAX_VALUE);
  const others = (corrected.length > 0 ? corrected : attempts).filter((attempt) => attempt !== best);
  // Even a clear winner is inferred, so nothing counts as decoded that another possible correction would change.
  demote(origins, Origin.moved, firstDoubt(others));
  const rivals = others.filter((other) => isRival(other, best));
  if (rivals.length > 0) {
    const place = placeName(layout, firstDoubt(rivals));
    job.act(commonActions.ambiguous, `the fault may as well lie in another stretch, from ${place} on`);
  }
  return best.draft;
}
