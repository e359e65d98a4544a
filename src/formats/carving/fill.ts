// Telling the filler of an empty disk from a picture's plain background.
import { FILLERS } from "../../core/disk-bytes.js";

/** Equal bytes that a writer who packs runs never leaves in a row. */
export const LONGEST_PACKED_REPEAT = 8;
const SHORTEST_FILL = 8;
const SHORTEST_EDGE = 4;
/** With filler at both ends of this share of its rows, a picture has the filler for its background. */
const BACKGROUND_SHARE = 0.15;
/** A bottom margin that passes the top one by this share of the height is no margin. */
const LOPSIDED = 0.4;
/** Where the filler is not the background, a band of it is no part of the picture from this share of the height on, */
const WIDEST_BAND = 0.6;
/** or from this share on when it cuts through a row with so many changes of value. */
const WIDEST_BAND_UNDER_DETAIL = 0.25;
const CHANGES_IN_DETAIL = 3;

/** Where the filler at the end of `data` starts; the length if there is none. */
export function fillTail(data: Uint8Array): number {
  const filler = data.at(-1) ?? -1;
  let start = data.length;
  if (FILLERS.has(filler)) while (start > 0 && data[start - 1] === filler) start--;
  return data.length - start >= SHORTEST_FILL ? start : data.length;
}

/** Whether a value up to `highest` is spelled out so often in a row as no writer who packs runs leaves it. */
export function hasUnpackedRepeat(data: Uint8Array, highest: number): boolean {
  const step = LONGEST_PACKED_REPEAT / 2;
  // Every such repeat holds two probes that follow each other.
  for (let probe = step; probe < data.length; probe += step) {
    const value = data[probe]!;
    if (value !== data[probe - step] || value > highest) continue;
    let [from, to] = [probe, probe];
    while (from > 0 && data[from - 1] === value) from--;
    while (to < data.length && data[to] === value) to++;
    if (to - from >= LONGEST_PACKED_REPEAT) return true;
  }
  return false;
}

function countOthers(data: Uint8Array, filler: number, from: number, to: number): number {
  let count = 0;
  for (let at = Math.max(0, from); at < to; at++) if (data[at] !== filler) count++;
  return count;
}

/** Compares bytes two apart, which are the same half of a 16-bit pixel. */
function hasDetail(row: Uint8Array): boolean {
  return row.filter((byte, at) => at >= 2 && byte !== row[at - 2]).length >= CHANGES_IN_DETAIL;
}

export interface Rows {
  /** The bytes of a row that is not packed. */
  stride: number;
  /** The bytes of a row that hold pixels, when there is padding. */
  used?: number;
}

/** How many of the rows before `end` are blank from the top, and what share have filler at both edges. */
function marginsOf(
  data: Uint8Array,
  filler: number,
  end: number,
  { stride, used = stride }: Rows,
): { top: number; edges: number } {
  let rows = 0;
  let top = 0;
  let edges = 0;
  for (let row = end % stride; row < end; row += stride, rows++) {
    if (top === rows && countOthers(data, filler, row, row + used) === 0) top++;
    if (data[row] === filler && data[row + used - 1] === filler) edges++;
  }
  return { top, edges: top > 0 ? 1 : edges / Math.max(1, rows) };
}

/**
 * Whether unpacked rows, the last of which ends with `data`, stop dead at `start`. A shape tapers or ends with a whole
 * row, and its margins are alike; a cut leaves a row that is like the one above up to some column, and empty after it.
 */
export function stopsDead(data: Uint8Array, start: number, rows: Rows): boolean {
  const { stride, used = stride } = rows;
  const filler = data[start]!;
  const blankRows = Math.floor((data.length - start) / stride);
  const row = data.length - (blankRows + 1) * stride;
  if (row < stride) return false;
  const aboveRight = countOthers(data, filler, start - stride, row - stride + used);
  const left = countOthers(data, filler, row, start);
  const lostOnTheLeft = Math.max(0, countOthers(data, filler, row - stride, start - stride) - left);
  const { top, edges } = marginsOf(data, filler, row, rows);
  const lopsided = (blankRows - top) / (data.length / stride);
  const isMidRow = aboveRight > 2 * lostOnTheLeft && data[start - stride] !== filler;
  if (edges < BACKGROUND_SHARE) {
    const lastWhole = start >= row + used ? row : row - stride;
    const widest = hasDetail(data.subarray(lastWhole, lastWhole + used)) ? WIDEST_BAND_UNDER_DETAIL : WIDEST_BAND;
    return aboveRight >= SHORTEST_EDGE || (isMidRow && blankRows > 0) || lopsided >= widest;
  }
  if (blankRows < top + 2) return false;
  return lopsided >= LOPSIDED || (isMidRow && aboveRight >= SHORTEST_EDGE && lopsided >= LOPSIDED / 3);
}
