import { MAX_SHORT_COORDINATE, type PositionList, type Size } from "./position-list.js";

/** Strays are at most one position in this many. */
const RAREST_MAJORITY = 16;
/** A line of the picture holds at least this part of what the fullest does; a stray's line holds next to nothing. */
const EMPTIEST_LINE = 1 / 8;

export interface Frame extends Size {
  /** How many positions lie outside it. */
  strays: number;
}

function denseLength(values: ArrayLike<number>, count: number, length: number): number {
  const counts = new Uint32Array(Math.min(length, MAX_SHORT_COORDINATE + 1));
  let most = 0;
  for (let at = 0; at < count; at++) if (values[at]! < counts.length) most = Math.max(most, ++counts[values[at]!]!);
  const least = Math.max(2, most * EMPTIEST_LINE);
  let dense = 0;
  for (let at = 0; at < count; at++) {
    const value = values[at]!;
    if (value >= dense && value < counts.length && counts[value]! >= least) dense = value + 1;
  }
  return dense;
}

/** The rectangle that nearly all positions crowd into, when a few lie outside it and stretch the picture. */
export function denseFrame(list: PositionList, extent: Size): Frame | undefined {
  const { xs, ys, count } = list;
  if (extent.width * extent.height <= count) return undefined;
  const width = denseLength(xs, count, extent.width);
  const height = denseLength(ys, count, extent.height);
  let strays = 0;
  for (let at = 0; at < count; at++) if (xs[at]! >= width || ys[at]! >= height) strays++;
  const isDense = strays > 0 && strays * RAREST_MAJORITY <= count && width * height <= count * 2;
  return isDense ? { width, height, strays } : undefined;
}
