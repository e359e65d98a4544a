import type { Span } from "../../../../core/node.js";
import { plural } from "../../../../core/wording.js";
import { alphaStart, bodySize, hasAlphaMap, type Layout } from "../../../../formats/garmin/layout.js";
import { commonActions } from "../../actions.js";
import { Origin } from "../../mask.js";
import { garminActions } from "../actions.js";
import { type BlockJob, type Draft, emptyDraft, place, placeName, spanOf } from "../draft.js";
import { BodyModel } from "../rows/body-model.js";
import { LARGEST_SEARCHED } from "../rows/mend-rows.js";
import { SeamFinder } from "../rows/seams.js";
import { findCorrections } from "./correct.js";
import { applyBest } from "./mend-stretch.js";
import { placeRuns, type Run } from "./place-pieces.js";
import type { StretchJudge } from "./stretch.js";
import type { Piece } from "./walk.js";

/** Damage passes for sound codes this far, by chance. */
const CODES_IN_DOUBT = 6;
const NOTHING = new Uint8Array(0);

/** A stream, split at its resets. */
export interface Walked {
  judge: StretchJudge;
  stream: Uint8Array;
  /** Where it starts in the block. */
  start: number;
  /** The bytes that it has more than the size field says. */
  surplus: number;
  pieces: Piece[];
}

export const soundYield = (pieces: readonly Piece[]): number =>
  pieces.reduce((sum, { isSound, trial }) => sum + (isSound ? trial.made : 0), 0);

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

/** Every stretch is sound, but they make the wrong number of bytes: the break in the rows shows which is at fault. */
function blameStretch(walked: Walked, layout: Layout, total: number): Piece[] {
  const { judge, stream, pieces } = walked;
  const made = soundYield(pieces);
  let position = Math.min(made, total) - 1;
  if (total === bodySize(layout) && Math.max(made, total) <= LARGEST_SEARCHED && pieces.length > 1) {
    const data = judge.expand(stream, 0, pieces.at(-1)!.endBit, made);
    position = new SeamFinder(new BodyModel(layout, data), data, 0).align([made - total])!.seams[0]!.position;
  }
  let index = 0;
  for (; index < pieces.length - 1 && position >= pieces[index]!.trial.made; index++)
    position -= pieces[index]!.trial.made;
  const blamed = pieces[index];
  return pieces.map((piece) =>
    piece === blamed
      ? { ...piece, isSound: false, endBit: piece === pieces.at(-1) ? stream.length * 8 : piece.endBit }
      : piece,
  );
}

/** Tries to undo a stream's only fault, given the room that the stretches around it leave. */
function correct(job: BlockJob, walked: Walked, draft: Draft, piece: Piece, gap: Span): boolean {
  const { judge, stream, pieces } = walked;
  const isLast = piece === pieces.at(-1);
  const surplus = isLast ? walked.surplus : (piece.endBit - piece.firstBit - judge.bits) / 8;
  if (!Number.isInteger(surplus) || gap.length === 0 || draft.bytes.length > LARGEST_SEARCHED) return false;
  const corrections = findCorrections(judge, stream, piece, { surplus, wanted: gap.length, isLast });
  if (corrections.length === 0) return false;
  const { correction, rivals } = applyBest(draft, gap.offset, { judge, firstBit: piece.firstBit, corrections });
  const span = { offset: walked.start + correction.offset, length: surplus < 0 ? 0 : Math.max(1, surplus) };
  const edit =
    surplus > 0
      ? `${plural(surplus, "inserted byte")} taken out`
      : `a ${surplus < 0 ? "lost" : "changed"} byte worked out`;
  const message = `${edit}, after which the LZW codes from ${placeName(draft.layout, gap.offset)} on are sound and make just the ${plural(gap.length, "byte")} that are lacking`;
  job.act(commonActions.corrected, message, span);
  if (rivals > 0) {
    job.act(commonActions.ambiguous, `${plural(rivals, "other correction")} would fit the picture about as well`, span);
  }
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

/** An alpha map that follows the stream raw, if the stream is seen to end just before one. */
export function splitRawAlpha(layout: Layout, stream: Uint8Array, judge: StretchJudge): Uint8Array {
  const start = stream.length - layout.width * layout.height;
  if (!hasAlphaMap(layout) || start < 2) return NOTHING;
  for (let firstBit = 0; firstBit < start * 8; firstBit += judge.bits) {
    const { outcome, bit } = judge.try(stream, firstBit);
    if (outcome === "end-code" && bit < start * 8 && bit + judge.book.maxWidth + 8 > start * 8)
      return stream.subarray(start);
  }
  return NOTHING;
}

export function mendStream(job: BlockJob, found: Walked, layout: Layout, rawAlpha: Uint8Array): Draft {
  const total = bodySize(layout) - rawAlpha.length;
  const last = found.pieces.at(-1)!;
  const isCut = last.isSound && last.trial.outcome !== "end-code" && found.surplus < 0;
  const addsUpWrong = found.pieces.every(({ isSound }) => isSound) && !isCut && soundYield(found.pieces) !== total;
  const walked = addsUpWrong ? { ...found, pieces: blameStretch(found, layout, total) } : found;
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
    const message = `the LZW codes end ${plural(-found.surplus, "byte")} early, at ${placeName(layout, endOfRun(runs.length - 1))}`;
    job.act(commonActions.endMissing, message, { offset: job.bytes.length, length: 0 });
  }
  return draft;
}
