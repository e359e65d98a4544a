import { isAllZero } from "../../core/bytes.js";
import type { ReadContext } from "../../core/read-context.js";
import { Trust } from "../../core/trust.js";
import { grouped, missingFrom, pixelName, plural } from "../../core/wording.js";
import type { Grafx2Pkm } from "../../generated/specs/grafx2_pkm.js";
import { pkmFindings } from "./findings.js";
import { findSeam } from "./seam.js";
import { type Unpacked, unpackPkm } from "./unpack.js";

/** The first pixel that a stream which makes too many may have put out of place. */
export function firstShifted(file: Grafx2Pkm, pixels: Uint8Array, { consumed, made, lastRunFirst }: Unpacked): number {
  const total = file.width * file.height;
  if (made <= total || pixels.length < total) return lastRunFirst;
  const unread = unpackPkm(file.pixelData.subarray(consumed), file, total, new Uint8Array(0)).made;
  const seam = findSeam(pixels, file.width, made + unread - total);
  return seam === undefined ? lastRunFirst : Math.min(lastRunFirst, seam * file.width);
}

/** Reports how the stream at `start` ended. */
export function checkStream(
  file: Grafx2Pkm,
  start: number,
  unpacked: Unpacked,
  shifted: number,
  context: ReadContext,
): void {
  const { width, height, pixelData } = file;
  const { consumed, made, lastRun, lastRunFirst, emptyRuns, firstEmptyRun } = unpacked;
  const total = width * height;
  const unread = pixelData.length - consumed;
  if (emptyRuns > 0) {
    const others = emptyRuns > 1 ? `; so it is with ${plural(emptyRuns - 1, "later run")}` : "";
    const span = context.span(start + firstEmptyRun, pixelData[firstEmptyRun] === file.byteMarker ? 3 : 4);
    context.report(pkmFindings.emptyRun, span, `a run has a count of 0 and makes no pixel${others}`);
  }
  if (made < total) {
    context.report(
      pkmFindings.streamTruncated,
      context.end,
      `the data ends${unread > 0 ? " inside a run," : ""} after ${grouped(made)} of ${plural(total, "pixel")}; ${missingFrom(made, width, height)}`,
      { pixels: { first: made, count: total - made } },
    );
  } else if (made > total) {
    const rest = unread > 0 ? `, with ${plural(unread, "byte")} still unread` : "";
    const cause =
      shifted < lastRunFirst
        ? `the picture slips by as much near row ${shifted / width}`
        : "this count or an earlier one is wrong";
    context.report(
      pkmFindings.streamOverrun,
      context.span(start + lastRun, consumed - lastRun),
      `the run at pixel ${pixelName(lastRunFirst, width)} passes the end of the picture by ${plural(made - total, "pixel")}${rest}; ${cause}`,
      { pixels: { first: shifted, count: total - shifted } },
    );
  } else if (unread > 0) {
    const bytes = plural(unread, isAllZero(pixelData.subarray(consumed)) ? "zero byte" : "byte");
    context.report(pkmFindings.trailingData, context.span(start + consumed, unread), `${bytes} after the last pixel`);
  }
}

/** Undefined when every pixel is trusted. */
export function trustOf(
  pixels: Uint8Array,
  total: number,
  unpacked: Unpacked,
  shifted: number,
  faultyColors: Set<number>,
): Uint8Array | undefined {
  if (unpacked.made === total && faultyColors.size === 0) return undefined;
  const trust = new Uint8Array(pixels.length);
  if (faultyColors.size > 0) {
    const isFaulty = new Uint8Array(256).map((_, index) => (faultyColors.has(index) ? Trust.doubtful : Trust.trusted));
    for (let pixel = 0; pixel < pixels.length; pixel++) trust[pixel] = isFaulty[pixels[pixel]!]!;
  }
  if (unpacked.made > total) trust.fill(Trust.doubtful, shifted);
  return trust.fill(Trust.missing, unpacked.made);
}
