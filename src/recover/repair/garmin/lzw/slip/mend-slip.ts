import { concatBytes, firstDifference } from "../../../../../core/bytes.js";
import { bodySize, type Layout } from "../../../../../formats/garmin/layout.js";
import { commonActions } from "../../../actions.js";
import { demote, Origin } from "../../../mask.js";
import { type BlockJob, type Draft, emptyDraft, place, placeName, spanOf } from "../../draft.js";
import { layOut } from "../lay-out.js";
import { RIVAL_BITS, reportCorrection } from "../mend-stretch.js";
import { soundYield, type Walked } from "../walk.js";
import { blame, type Suspect } from "./blame.js";
import { effortFor } from "./effort.js";
import { SlipScan } from "./slip-scan.js";

/** The scan keeps 24 bytes for each of the body's. This is several times the largest screen of a device. */
const LARGEST_SCANNED = 4 * 2 ** 20;

function withUnsound(walked: Walked, index: number): Walked {
  const { pieces, stream } = walked;
  const endBit = index === pieces.length - 1 ? stream.length * 8 : pieces[index]!.endBit;
  return { ...walked, pieces: pieces.with(index, { ...pieces[index]!, isSound: false, endBit }) };
}

/** Bytes after an end code that stands where the size field says are no part of the stream. */
function withoutTrailer(walked: Walked): Walked {
  const { stream, surplus, pieces } = walked;
  const length = stream.length - surplus;
  return surplus > 0 && pieces.at(-1)!.endBit < length * 8
    ? { ...walked, stream: stream.subarray(0, length), surplus: 0 }
    : walked;
}

function correctedDraft(job: BlockJob, walked: Walked, scan: SlipScan, { from, to, readings }: Suspect): Draft {
  const { bytes, correction, cost } = readings[0]!;
  const draft = emptyDraft(scan.layout);
  place(draft, 0, scan.bodyWith(from, to, bytes), Origin.decoded);
  const rivals = readings.filter(
    (other) => other.cost <= cost + RIVAL_BITS && firstDifference(other.bytes, bytes) !== undefined,
  ).length;
  const gap = spanOf(from, from + bytes.length);
  reportCorrection(job, scan.layout, { correction, rivals, streamStart: walked.start, gap, surplus: 0 });
  return draft;
}

/** Mends a stream whose stretches are all sound, but together make too many or too few bytes. */
export function mendSlip(job: BlockJob, stored: Walked, layout: Layout, rawAlpha: Uint8Array): Draft {
  const walked = withoutTrailer(stored);
  const { judge, stream, pieces } = walked;
  const [made, total] = [soundYield(pieces), bodySize(layout) - rawAlpha.length];
  const blaming = (index: number): Draft => layOut(job, withUnsound(walked, index), layout, rawAlpha, false);
  const inDoubt = (draft: Draft, firstDoubt: number, firstRival?: number): Draft => {
    demote(draft.origins, Origin.moved, firstDoubt, total);
    if (firstRival === undefined) return draft;
    const message = `the fault may as well lie in another stretch, from ${placeName(layout, firstRival)} on`;
    job.act(commonActions.ambiguous, message);
    return draft;
  };
  if (pieces.length === 1) return blaming(0);
  if (Math.max(made, total) > LARGEST_SCANNED) return inDoubt(blaming(pieces.length - 1), 0, 0);

  const data = concatBytes([judge.expandCounted(stream, 0, pieces.at(-1)!.endBit, made), rawAlpha]);
  const scan = new SlipScan(layout, data, effortFor(data.length, stream.length));
  const { culprit, firstDoubt, firstRival } = blame(walked, scan);
  const draft = culprit.readings.length > 0 ? correctedDraft(job, walked, scan, culprit) : blaming(culprit.index);
  return inDoubt(draft, firstDoubt, firstRival);
}
