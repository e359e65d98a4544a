import type { Span } from "../../../../core/node.js";
import { plural } from "../../../../core/wording.js";
import { alphaStart, bodySize, type Layout } from "../../../../formats/garmin/layout.js";
import { commonActions } from "../../actions.js";
import { Origin } from "../../mask.js";
import { garminActions } from "../actions.js";
import { type BlockJob, type Draft, emptyDraft, place, placeName, spanOf } from "../draft.js";
import { LARGEST_SEARCHED } from "../rows/mend-rows.js";
import { findCorrections } from "./correct.js";
import { applyBest, reportCorrection } from "./mend-stretch.js";
import { placeRuns, type Run } from "./place-pieces.js";
import { type Piece, soundYield, type Walked } from "./walk.js";

/** Damage passes for sound codes this far, by chance. */
const CODES_IN_DOUBT = 6;
const NOTHING = new Uint8Array(0);

const spanOfPiece = ({ start }: Walked, { firstBit, endBit }: Piece): Span =>
  spanOf(start + (firstBit >>> 3), start + ((endBit + 7) >>> 3));

/** Splits the pieces into runs of sound ones; the first run, and the one after damage at the end, may be empty. */
function runsOf({ judge, stream, pieces }: Walked, total: number): Run[] {
  const soundBits = pieces.reduce((sum, piece) => sum + (piece.isSound ? piece.endBit - piece.firstBit : 0), 0);
  const density = soundBits > 0 ? soundYield(pieces) / soundBits : 1;
  const runs: Run[] = [];
  let [room, first] = [total, 0];
  const expand = (firstBit: number, endBit: number): Uint8Array => judge.expand(stream, firstBit, endBit, room);
  let run: Omit<Run, "bytes"> = { salvaged: NOTHING, estimate: 0, isCloseEstimate: true };
  for (const piece of [...pieces.filter(({ isSound }) => !isSound), undefined]) {
    const bytes = expand(first, piece?.firstBit ?? pieces.at(-1)!.endBit);
    runs.push({ ...run, bytes });
    room -= bytes.length;
    if (!piece) break;
    const { firstBit, endBit, trial } = piece;
    const isCloseEstimate = endBit - firstBit === judge.bits;
    const estimate = isCloseEstimate ? judge.try(stream, firstBit, true).made : (endBit - firstBit) * density;
    const trusted = Math.min(endBit, firstBit + judge.bitsOf(trial.count - CODES_IN_DOUBT));
    const salvaged = judge.expand(stream, firstBit, trusted, Math.min(room, Math.ceil(total / runs.length ** 2)));
    [run, first] = [{ salvaged, estimate, isCloseEstimate }, endBit];
  }
  return runs;
}

/** Tries to undo a stream's only fault, given the room that the stretches around it leave. */
function correct(job: BlockJob, walked: Walked, draft: Draft, piece: Piece, gap: Span): boolean {
  const { judge, stream, pieces } = walked;
  const isLast = piece === pieces.at(-1);
  const surplus = isLast ? walked.surplus : (piece.endBit - piece.firstBit - judge.bits) / 8;
  if (!Number.isInteger(surplus) || gap.length === 0 || draft.bytes.length > LARGEST_SEARCHED) return false;
  const corrections = findCorrections(judge, stream, piece, { surplus, wanted: gap.length, isLast });
  if (corrections.length === 0) return false;
  const choice = applyBest(draft, gap, { judge, firstBit: piece.firstBit, corrections });
  reportCorrection(job, draft.layout, { ...choice, streamStart: walked.start, gap, surplus });
  return true;
}

function reportGap(job: BlockJob, walked: Walked, layout: Layout, piece: Piece, from: number, to: number): void {
  const isLast = piece === walked.pieces.at(-1);
  const damage = `the LZW codes are damaged somewhere after ${placeName(layout, from)}`;
  if (isLast)
    job.act(commonActions.endMissing, `${damage}, and no dictionary reset follows`, spanOfPiece(walked, piece));
  else
    job.act(
      garminActions.lzwResumed,
      `${damage}; the next sound reset was put at ${placeName(layout, to)}`,
      spanOfPiece(walked, piece),
    );
}

/** Puts the sound pieces in place, and corrects a single unsound one if it can. */
export function layOut(job: BlockJob, walked: Walked, layout: Layout, rawAlpha: Uint8Array, isCut: boolean): Draft {
  const total = bodySize(layout) - rawAlpha.length;
  const damaged = walked.pieces.filter(({ isSound }) => !isSound);
  const draft = emptyDraft(layout);
  const runs = runsOf(walked, total);
  const positions = placeRuns(draft, runs, total, !isCut);
  place(draft, alphaStart(layout), rawAlpha, Origin.decoded);
  const endOfRun = (index: number): number => positions[index]! + runs[index]!.bytes.length;
  const mayCorrect = damaged.length === 1 && !isCut && job.unread.length === 0;
  if (mayCorrect && correct(job, walked, draft, damaged[0]!, spanOf(endOfRun(0), positions[1]!))) return draft;
  for (const [index, piece] of damaged.entries())
    reportGap(job, walked, layout, piece, endOfRun(index), positions[index + 1]!);
  if (damaged.length > 1) {
    job.act(
      commonActions.ambiguous,
      "what lies between two damaged places was placed by row likeness, and may be rows off",
    );
  }
  if (isCut) {
    const message = `the LZW codes end ${plural(-walked.surplus, "byte")} early, at ${placeName(layout, endOfRun(runs.length - 1))}`;
    job.act(commonActions.endMissing, message, { offset: job.bytes.length, length: 0 });
  }
  return draft;
}
