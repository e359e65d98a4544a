import { MAP_ENTRY_SIZE, WIDEST_ALIGNMENT } from "../../../../formats/garmin/layout.js";
import { likeness } from "../../likeness.js";
import { isMapEntry } from "../rows/body-model.js";

const LONGEST_STRIDE_TRIED = 4096;
const MOST_SAMPLES = 1500;
const LARGEST_USUAL_MAP = 256;

/** How many entries the transform map can have at most: rows of zeros look like entries too. */
export function entriesAtStart(body: Uint8Array): number {
  let entries = 0;
  while (entries < LARGEST_USUAL_MAP && isMapEntry(body, entries * MAP_ENTRY_SIZE)) entries++;
  return entries;
}

/** The distances at which changes in the data recur more than at the distances around them, best first. */
export function likelyStrides(rows: Uint8Array, count: number): number[] {
  const longest = Math.min(LONGEST_STRIDE_TRIED, rows.length >> 2);
  const changes: number[] = [];
  for (let at = 2; at < rows.length - longest - 2; at++) if (rows[at] !== rows[at - 2]) changes.push(at);
  const samples = changes.filter((_, index) => index % Math.ceil(changes.length / MOST_SAMPLES) === 0);
  const scores = new Float64Array(longest + 3).map((_, lag) => {
    let score = 0;
    for (const at of samples)
      score += (rows[at] === rows[at + lag] ? 1 : 0) + (rows[at + lag] !== rows[at + lag - 2] ? 1 : 0);
    return score;
  });
  const lags = Array.from({ length: Math.max(0, longest - 1) }, (_, index) => index + 2);
  const peaks = lags.filter((lag) => scores[lag]! > scores[lag - 1]! && scores[lag]! >= scores[lag + 1]!);
  const best = peaks.sort((a, b) => scores[b]! - scores[a]!).slice(0, count);
  // Ordered dither recurs best after two or four rows.
  return [...new Set([...best, ...best.flatMap((lag) => [lag / 2, lag / 4]).filter(Number.isInteger)])];
}

/** The bytes at the end of every row that are `fill`. A plain margin of the picture counts too. */
export function paddingOf(rows: Uint8Array, stride: number, fill: number): number {
  const isPadding = (column: number): boolean => {
    let [others, count] = [0, 0];
    for (let at = column; at < rows.length; at += stride, count++) if (rows[at] !== fill) others++;
    return others * 4 < count && (fill !== 0 || others === 0);
  };
  let padding = 0;
  while (padding < Math.min(WIDEST_ALIGNMENT, stride) - 1 && isPadding(stride - 1 - padding)) padding++;
  return padding;
}

/** The compiler takes the least depth that holds the map. Without one, runs of equal pixels give their size away. */
export function likelyDepth(rows: Uint8Array, mapEntries: number): number {
  if (mapEntries > 0) return [1, 2, 4, 8].find((bpp) => mapEntries <= 2 ** bpp) ?? 16;
  const sample = rows.subarray(0, 1 << 18);
  const inked = sample.filter((byte) => byte !== 0 && byte !== 0xff);
  const shareOf = (test: (byte: number) => boolean): number => inked.filter(test).length / Math.max(1, inked.length);
  if (likeness(sample, 2) > likeness(sample, 1) * 1.02 && shareOf((byte) => byte <= 0x41) < 0.95) return 16;
  if (shareOf((byte) => byte === 0x55 || byte === 0xaa) > 0.5) return 2;
  return shareOf((byte) => byte >> 4 === (byte & 15) || byte >> 4 === 15 || (byte & 15) === 15) > 0.7 ? 4 : 8;
}
