import type { Image } from "../../../core/image.js";
import { colorReader } from "../../../core/rgba.js";
import { BitSet } from "../bit-set.js";
import { ColorTable } from "../color-table.js";
import type { PmapMeta } from "../meta.js";

const BATCH = 1 << 14;
/** What a `Listing` gives for a pixel that is left out. */
export const UNLISTED = -1;

/** The colour under which a pixel is listed, or UNLISTED. */
export type Listing = (color: number, pixel: number) => number;

/** A picture's pixels, grouped by colour. */
export interface Entries {
  /** In the order to write them: a colour's number in `colors`, or for an unused colour its value as -1 - colour. */
  order: ArrayLike<number>;
  colors: Uint32Array;
  /** The pixels of colour n are those from `starts[n]` up to `starts[n + 1]`. */
  starts: Uint32Array;
  pixels: Uint32Array;
}

function forEachListed(image: Image, listing: Listing, visit: (color: number, pixel: number) => void): void {
  const read = colorReader(image, { keepHidden: true });
  const total = image.width * image.height;
  const batch = new Uint32Array(Math.min(BATCH, total));
  for (let start = 0; start < total; start += BATCH) {
    const colors = batch.subarray(0, total - start);
    read(colors, start);
    for (let at = 0; at < colors.length; at++) {
      const color = listing(colors[at]!, start + at);
      if (color !== UNLISTED) visit(color, start + at);
    }
  }
}

/** The remembered order as far as it still applies, then the other colours as they first appear. */
function orderOf(table: ColorTable, { colors = [], unused = [] }: PmapMeta): number[] {
  const wasUnused = new Set(unused);
  const wasUsed = new Set(unused.length > 0 ? colors.filter((_, index) => !wasUnused.has(index)) : []);
  const taken = new BitSet(table.size);
  const order: number[] = [];
  colors.forEach((color, index) => {
    const number = table.find(color);
    if (wasUnused.has(index) && (number < 0 || wasUsed.has(color))) order.push(-1 - color);
    else if (number >= 0 && taken.add(number)) order.push(number);
  });
  for (let number = 0; number < table.size; number++) if (taken.add(number)) order.push(number);
  return order;
}

/** Only the picture decides which colour a pixel is listed under. The metadata can do no more than reorder. */
export function groupByColor(image: Image, listing: Listing, meta: PmapMeta): Entries {
  const table = new ColorTable();
  const counts: number[] = [];
  forEachListed(image, listing, (color) => {
    const number = table.add(color);
    counts[number] = (counts[number] ?? 0) + 1;
  });
  const starts = new Uint32Array(table.size + 1);
  counts.forEach((count, number) => {
    starts[number + 1] = starts[number]! + count;
  });
  const pixels = new Uint32Array(starts[table.size]!);
  const next = starts.slice();
  const placed = new BitSet(image.width * image.height);
  const place = (color: number, pixel: number): void => {
    if (color !== UNLISTED && placed.add(pixel)) pixels[next[table.find(color)]!++] = pixel;
  };
  const read = colorReader(image, { keepHidden: true });
  const one = new Uint32Array(1);
  for (const pixel of meta.positions ?? []) {
    if (pixel >= image.width * image.height) continue;
    read(one, pixel);
    place(listing(one[0]!, pixel), pixel);
  }
  forEachListed(image, listing, place);
  return { order: orderOf(table, meta), colors: table.colors, starts, pixels };
}

export function forEachEntry(
  entries: Entries,
  visit: (color: number, pixels: Uint32Array, index: number) => void,
): void {
  const { order, colors, starts, pixels } = entries;
  for (let index = 0; index < order.length; index++) {
    const number = order[index]!;
    if (number < 0) visit(-1 - number, pixels.subarray(0, 0), index);
    else visit(colors[number]!, pixels.subarray(starts[number], starts[number + 1]), index);
  }
}
