// A map starts and ends with a digit and has no mark at either end, so foreign digits may be glued to both.
import { startsWith } from "../../../core/bytes.js";
import { isTextByte } from "../../../core/disk-bytes.js";
import { Char, isDigit, isLineBreak } from "../characters.js";
import { integerValue } from "../scan/text-items.js";
import type { Coverage } from "./lines.js";

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const MOST_DIGITS = 9;
/** A last row of more digits than this, in a map with holes, is taken to have foreign ones. */
const MOST_ROW_DIGITS = 4;
const FEWEST_FOR_A_SHAPE = 4;
const FAR_OUT = 4;
const TEXT_SAMPLE = 8;

export function digitsStart(bytes: Uint8Array, end: number, most = MOST_DIGITS): number {
  let start = end;
  while (start > 0 && end - start < most && isDigit(bytes[start - 1]!)) start--;
  return start;
}

/** Each colour count that the digits before `end` can be read as, with its start; the shortest comes first. */
export function countsBefore(bytes: Uint8Array, end: number): Map<number, number> {
  const counts = new Map<number, number>();
  for (let start = end - 1, first = digitsStart(bytes, end); start >= first; start--) {
    if (bytes[start] !== Char.zero) counts.set(integerValue(bytes, start, end), start);
  }
  return counts;
}

export const withByteOrderMark = (bytes: Uint8Array, start: number): number =>
  start >= BYTE_ORDER_MARK.length && startsWith(bytes, BYTE_ORDER_MARK, start - BYTE_ORDER_MARK.length)
    ? start - BYTE_ORDER_MARK.length
    : start;

/** Where the digits before `end` must stop for the last position to be the one pixel that the picture lacks. */
export function endOfWholePicture(bytes: Uint8Array, end: number, coverage: Coverage): number | undefined {
  const start = digitsStart(bytes, end, end);
  for (let to = start + 1; to <= Math.min(end, start + MOST_DIGITS); to++) {
    if (coverage.isWholeWith(integerValue(bytes, start, to))) return to;
  }
  return undefined;
}

/** The same for a map with holes, where only a last row far from all other positions gives foreign digits away. */
export function endOfSparsePicture(bytes: Uint8Array, end: number, coverage: Coverage): number {
  const start = digitsStart(bytes, end, end);
  const usual = String(coverage.earlierRows).length;
  if (end - start > Math.max(usual, MOST_ROW_DIGITS)) return start + usual;
  const endsCleanly = !bytes[end] || isLineBreak(bytes[end]!);
  const isFarOut =
    end - start > 1 && coverage.count >= FEWEST_FOR_A_SHAPE && coverage.lastRow > FAR_OUT * coverage.longerSide;
  return isFarOut && !endsCleanly ? Math.min(end - 1, start + usual) : end;
}

/** A line ending after the last position is the file's own, unless it is PyPalette's (which has none) amid text. */
export function withFinalBreak(bytes: Uint8Array, end: number, lineBreak: Uint8Array, isPyPalettes: boolean): number {
  if (!startsWith(bytes, lineBreak, end)) return end;
  const after = bytes.subarray(end + lineBreak.length, end + lineBreak.length + TEXT_SAMPLE);
  return isPyPalettes && after.length === TEXT_SAMPLE && after.every(isTextByte) ? end : end + lineBreak.length;
}
