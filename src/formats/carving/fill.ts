// Telling the filler of an empty disk from a picture's plain background.

/** Disks are blank with zeros, flash memory with ones, and freshly formatted floppies with E5 or F6. */
const FILLERS = [0x00, 0xff, 0xe5, 0xf6];
const SHORTEST_FILL = 8;
const SHORTEST_EDGE = 4;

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

/**
 * Whether unpacked rows, the last of which ends with `data`, stop dead at `start`. A shape tapers, or ends with a
 * whole row; a cut leaves a row that is as full as the one above up to some column, and empty after it.
 */
export function stopsMidRow(data: Uint8Array, start: number, stride: number): boolean {
  const filler = data[start]!;
  const rest = (data.length - start) % stride;
  const rowStart = start + rest - stride;
  const aboveRight = countOthers(data, filler, start - stride, start + rest - stride);
  if (rest === 0 || aboveRight < SHORTEST_EDGE) return false;
  const left = countOthers(data, filler, rowStart, start);
  const aboveLeft = countOthers(data, filler, rowStart - stride, start - stride);
  const hasBackground = countOthers(data, filler, 0, start) < start * 0.9;
  if (!hasBackground) return true;
  const lostOnTheLeft = Math.max(0, aboveLeft - left);
  const isAbrupt = data[start - stride] !== filler && aboveRight >= 4 * lostOnTheLeft + 2 * SHORTEST_EDGE;
  return isAbrupt && data.length - start >= 3 * stride;
}
