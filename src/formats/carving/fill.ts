// Telling the filler of an empty disk from a picture's plain background.

/** Disks are blank with zeros, flash memory with ones, and freshly formatted floppies with E5 or F6. */
const FILLERS = [0x00, 0xff, 0xe5, 0xf6];
const SHORTEST_FILL = 8;
const SHORTEST_EDGE = 4;
/** With filler at both ends of this share of its rows, a picture has the filler for its background. */
const BACKGROUND_SHARE = 0.15;
/** A bottom margin that passes the top one by this share of the height is no margin. */
const LOPSIDED = 0.4;

/** Where the filler at the end of `data` starts; the length if there is none. */
export function fillTail(data: Uint8Array): number {
  const filler = data.at(-1) ?? -1;
  let start = data.length;
  if (FILLERS.includes(filler)) while (start > 0 && data[start - 1] === filler) start--;
  return data.length - start >= SHORTEST_FILL ? start : data.length;
}

/** The longest stretch of one value, for values up to `highest`. */
export function longestRepeat(data: Uint8Array, highest = 0xff): number {
  let longest = 0;
  for (let at = 0, length = 0; at < data.length; at++) {
    length = at > 0 && data[at] === data[at - 1] ? length + 1 : 1;
    if (length > longest && data[at]! <= highest) longest = length;
  }
  return longest;
}

function countOthers(data: Uint8Array, filler: number, from: number, to: number): number {
  let count = 0;
  for (let at = Math.max(0, from); at < to; at++) if (data[at] !== filler) count++;
  return count;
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
  if (edges < BACKGROUND_SHARE) return aboveRight >= SHORTEST_EDGE || (isMidRow && blankRows > 0);
  if (blankRows < top + 2) return false;
  return lopsided >= LOPSIDED || (isMidRow && aboveRight >= SHORTEST_EDGE && lopsided >= LOPSIDED / 3);
}
