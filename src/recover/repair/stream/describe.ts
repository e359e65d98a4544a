import { pixelName, plural, rowsName } from "../../../core/wording.js";
import { commonActions } from "../actions.js";
import type { RepairJob } from "../repairer.js";
import type { Placed } from "./locate.js";
import type { Reading } from "./resynchronize.js";
import { HOLE, type Tokens } from "./tokens.js";

/** Where a stream lies in the file, and what to call it. */
export interface StreamPlace {
  offset: number;
  title: string;
}

const VAGUE_ROWS = 3;

function reasonFor(tokens: Tokens, { from, to }: Placed): string {
  if (tokens.kind.subarray(from, to).includes(HOLE)) return "bytes there are blank or were never read";
  return tokens.codec.keepsToRows
    ? "from there on the packets only keep to their rows, and add up to the picture, when moved"
    : "from there on the rows only line up, and add up to the picture, when moved";
}

function describeCut(job: RepairJob, tokens: Tokens, cut: Placed, pixel: number, place: StreamPlace): void {
  const span = {
    offset: place.offset + tokens.offset[cut.from]!,
    length: tokens.offset[cut.to]! - tokens.offset[cut.from]!,
  };
  const where = `pixel ${pixelName(pixel, tokens.width)}`;
  const lost = plural(cut.gap, "pixel");
  if (cut.to < tokens.length) {
    const done = [span.length > 0 && `skipped ${plural(span.length, "byte")}`, cut.gap > 0 && `left room for ${lost}`];
    const message = `${done.filter(Boolean).join(" and ")} at ${where} of ${place.title}: ${reasonFor(tokens, cut)}`;
    job.act(commonActions.resynchronized, message, span);
  } else if (cut.gap > 0) {
    const junk = span.length > 0 ? `, and its last ${plural(span.length, "byte")} do not fit the picture` : "";
    job.act(commonActions.endMissing, `${place.title} breaks off at ${where}, ${lost} short${junk}`, span);
  } else {
    job.act(
      commonActions.dropped,
      `left out ${plural(span.length, "byte")} after the last pixel of ${place.title}`,
      span,
    );
  }
}

/** Records what was done at each cut, and what is in doubt. */
export function describeReading(job: RepairJob, { tokens, cuts, rival }: Reading, place: StreamPlace): void {
  const { first, width } = tokens;
  const rowOf = (pixel: number): number => Math.floor(pixel / width);
  const doubt = (message: string): void => job.act(commonActions.ambiguous, message);
  if (cuts.length === 0)
    job.act(commonActions.resynchronized, `${place.title} copies pixels that do not exist yet; they count as lost`);
  let shift = 0;
  for (const cut of cuts) {
    describeCut(job, tokens, cut, first[cut.from]! + shift, place);
    const [top, bottom] = [rowOf(first[cut.earliest]! + shift), rowOf(first[cut.latest]! + shift)];
    if (bottom - top > VAGUE_ROWS)
      doubt(`that fault could lie anywhere in ${rowsName(top, bottom)}, so those rows may be shifted`);
    shift += cut.gap - (first[cut.to]! - first[cut.from]!);
  }
  if (cuts.filter(({ gap }) => gap >= width).length > 1) {
    doubt(
      `whole rows of ${place.title} are lost in several places, and how many in each is an estimate; the parts between may belong higher or lower`,
    );
  }
  const [other] = rival?.cuts ?? [];
  if (!other) return;
  const reading =
    other.to === tokens.length
      ? "only lacks its end, or has other bytes after it"
      : `first goes wrong in row ${rowOf(first[other.from]!)}`;
  doubt(`it is about as likely that ${place.title} ${reading}`);
}
