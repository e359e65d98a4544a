import { type Layout, MAP_ENTRY_SIZE, paddingFill, WIDEST_ALIGNMENT } from "../../../../formats/garmin/layout.js";
import { unpackRows } from "../../../../formats/garmin/rows.js";
import { likeness } from "../../likeness.js";
import { isMapEntry } from "../rows/body-model.js";

const LONGEST_STRIDE_TRIED = 4096;
const MOST_SAMPLES = 1500;
const MOST_ROWS_READ = 256;
const LARGEST_USUAL_MAP = 256;

/** How many entries the transform map can have at most: rows of zeros look like entries too. */
export function entriesAtStart(body: Uint8Array): number {
  let entries = 0;
  while (entries < LARGEST_USUAL_MAP && isMapEntry(body, entries * MAP_ENTRY_SIZE)) entries++;
  return entries;
}

/** Whether a map may end here. One that ends in three equal entries has run into plain rows. */
export function isWholeMap(body: Uint8Array, entries: number): boolean {
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  const entryAt = (index: number): number => view.getUint32(index * MAP_ENTRY_SIZE);
  const repeats =
    entries > 2 && entryAt(entries - 1) === entryAt(entries - 2) && entryAt(entries - 2) === entryAt(entries - 3);
  return !repeats;
}

/** Scores each distance at which the byte at `at` comes again, and each at which there is a change too. */
function addRecurrences(rows: Uint8Array, at: number, scores: Int32Array): void {
  const byte = rows[at]!;
  for (let lag = 0; lag < scores.length; lag++)
    scores[lag]! += Number(rows[at + lag] === byte) + Number(rows[at + lag] !== rows[at + lag - 2]);
}

/** The distances at which changes in the data recur more than at the distances around them, best first. */
export function likelyStrides(rows: Uint8Array, count: number): number[] {
  const longest = Math.min(LONGEST_STRIDE_TRIED, rows.length >> 2);
  const changes: number[] = [];
  for (let at = 2; at < rows.length - longest - 2; at++) if (rows[at] !== rows[at - 2]) changes.push(at);
  const samples = changes.filter((_, index) => index % Math.ceil(changes.length / MOST_SAMPLES) === 0);
  const scores = new Int32Array(longest + 3);
  for (const at of samples) addRecurrences(rows, at, scores);
  const lags = Array.from({ length: Math.max(0, longest - 1) }, (_, index) => index + 2);
  const peaks = lags.filter((lag) => scores[lag]! > scores[lag - 1]! && scores[lag]! >= scores[lag + 1]!);
  const best = peaks.sort((a, b) => scores[b]! - scores[a]!).slice(0, count);
  // Ordered dither recurs best after two or four rows.
  return [...new Set([...best, ...best.flatMap((lag) => [lag / 2, lag / 4]).filter(Number.isInteger)])];
}

/** The plain columns at the left and at the right of the rows, padding included. */
function marginsOf(rows: Uint8Array, layout: Layout): { left: number; right: number } {
  const height = Math.min(Math.floor(rows.length / layout.stride), MOST_ROWS_READ);
  const unpacked = new (layout.bpp === 16 ? Uint16Array : Uint8Array)(layout.width * height);
  unpackRows(rows, { ...layout, mapEntries: 0 }, unpacked, unpacked.length);
  const fill = paddingFill(layout) === 0 ? 0 : 2 ** layout.bpp - 1;
  const isPlain = (x: number): boolean => {
    for (let y = 0; y < height; y++) if (unpacked[y * layout.width + x] !== fill) return false;
    return true;
  };
  const margins = { left: 0, right: 0 };
  while (margins.right < layout.width - 1 && isPlain(layout.width - 1 - margins.right)) margins.right++;
  while (margins.left < layout.width - margins.right - 1 && isPlain(margins.left)) margins.left++;
  return margins;
}

/**
 * A plain right margin looks like padding, so the rows give only a range. Within it, what is left of the header
 * counts first, then a square, then margins that are alike.
 */
export function likelyWidth(rows: Uint8Array, layout: Layout): number {
  const { width: stated, height, stride, bpp, paddedWidth } = layout;
  const widest = Math.floor((stride * 8) / bpp);
  if (widest < 1) return 0;
  const { left, right } = marginsOf(rows, { ...layout, width: widest });
  const least = Math.max(widest - right, Math.floor(((stride - WIDEST_ALIGNMENT) * 8) / bpp) + 1);
  const guesses = [stated & 0xff, height, paddedWidth ?? 0, widest - right + left];
  return guesses.find((width) => width >= least && width <= widest) ?? Math.max(least, Math.min(widest, least + left));
}

/** ARGB values are opaque or all zeros but for a few, which other values are not. */
export function seemsArgb(body: Uint8Array, { mapEntries, bpp }: Layout): boolean {
  const values: number[] = [];
  const [first, step, end] =
    mapEntries > 0 ? [2, MAP_ENTRY_SIZE, mapEntries * MAP_ENTRY_SIZE] : [0, bpp >> 3, MOST_SAMPLES * 16];
  for (let at = first; step > 0 && at + 1 < Math.min(end, body.length); at += step) {
    const value =
      mapEntries > 0 ? (body[at]! << 8) | body[at + 1]! : bpp === 16 ? body[at]! | (body[at + 1]! << 8) : body[at]!;
    if (value !== 0 && value !== 0xffff && (value !== 0xff || mapEntries > 0)) values.push(value);
  }
  if (values.every((value) => value <= 0xff))
    return values.filter((value) => value > 0x41).length > 0.9 * values.length;
  // RGB565 has this bit in all colours with some red, but only ARGB has it in the darkest too.
  return (
    values.every((value) => value >= 0x8000) && values.some((value) => (value & 0x7000) === 0 && (value & 0x1f) < 8)
  );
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
