import { endOf } from "../../../../core/node.js";
import { plural } from "../../../../core/wording.js";
import { HEADER_SIZE, type Layout } from "../../../../formats/garmin/layout.js";
import { commonActions } from "../../actions.js";
import { Origin } from "../../mask.js";
import { unreadFlags } from "../../unread.js";
import { garminActions } from "../actions.js";
import { type BlockJob, type Draft, placeName } from "../draft.js";
import { draftOf, findSeams } from "./align.js";
import { BodyModel } from "./body-model.js";
import { findOverwritten } from "./overwritten.js";
import { holeOf, type Seam } from "./seams.js";

/** The search keeps several numbers for each byte, so a larger body is only cut or filled up at its end. */
export const LARGEST_SEARCHED = 12 * 2 ** 20;

const isAtEnd = ({ position, step }: Seam, size: number): boolean => position + holeOf(step) === size;

function reportSeam(job: BlockJob, { layout, bytes }: Draft, seam: Seam, shift: number): void {
  const { step, position, earliest, latest } = seam;
  const span = { offset: HEADER_SIZE + position + shift, length: Math.max(0, step) };
  const count = plural(Math.abs(step), "byte");
  if (isAtEnd(seam, bytes.length)) {
    if (step < 0)
      job.act(commonActions.endMissing, `the data ends ${count} early, at ${placeName(layout, position)}`, span);
    else if (!job.isEmbedded) job.act(commonActions.dropped, `${count} after the block left out`, span);
  } else {
    const message = `${count} ${step < 0 ? "lost" : "inserted"} at ${placeName(layout, position)}, as the size field, the padding and the likeness of rows show; the rest was put back in place`;
    job.act(commonActions.resynchronized, message, span);
  }
  if (latest - earliest > layout.stride) {
    const message = `the ${count} may as well be ${step < 0 ? "missing" : "extra"} anywhere from ${placeName(layout, earliest)} to ${placeName(layout, latest)}`;
    job.act(commonActions.ambiguous, message, span);
  }
}

/** Where a position of the body lies in the block. */
const offsetOf = (position: number, seams: readonly Seam[]): number =>
  seams.reduce((offset, seam) => offset + (seam.position < position ? seam.step : 0), HEADER_SIZE + position);

/** Undefined when a valid block shows no sign of damage. */
export function mendRows(job: BlockJob, layout: Layout): Draft | undefined {
  const data = job.bytes.subarray(HEADER_SIZE);
  const model = new BodyModel(layout, data);
  const surplus = data.length - model.size;
  const isSearched = model.size <= LARGEST_SEARCHED && surplus <= model.size;
  const end = Math.min(data.length, model.size);
  const plainEnd = surplus === 0 ? [] : [{ step: surplus, position: end, earliest: end, latest: end }];
  const seams = isSearched ? findSeams(model, data, job.isValid) : plainEnd;
  const draft = draftOf(model, data, seams);
  const unread = draftOf(model, unreadFlags(job.unread, job.bytes.length).subarray(HEADER_SIZE), seams).bytes;
  for (let at = unread.indexOf(1); at >= 0; at = unread.indexOf(1, at + 1)) draft.origins[at] = Origin.filled;
  const overwritten = isSearched ? findOverwritten(model, draft, job) : [];
  const isUntouched =
    seams.every((seam) => isAtEnd(seam, model.size)) && overwritten.length === 0 && !unread.includes(1);
  if (job.isValid && isUntouched) return undefined;

  for (const seam of seams) reportSeam(job, draft, seam, offsetOf(seam.position, seams) - HEADER_SIZE - seam.position);
  for (const span of overwritten) {
    draft.origins.fill(Origin.filled, span.offset, endOf(span));
    const message = `${plural(span.length, "byte")} from ${placeName(layout, span.offset)} on ${span.evidence}`;
    job.act(garminActions.overwritten, message, { offset: offsetOf(span.offset, seams), length: span.length });
  }
  return draft;
}
