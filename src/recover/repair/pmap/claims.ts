import { BitSet } from "../../../formats/pmap/bit-set.js";
import type { PositionList, Size } from "../../../formats/pmap/position-list.js";
import { Origin } from "../mask.js";

/** In place of an `Origin`, for a position that is left out. */
export const DROPPED = 3;

/** The pixels between two others, in reading order, among which a line has lost positions. */
export interface Gap {
  line: number;
  after: number;
  before: number;
}

/** The index of the first of `count` rising values that is at least `least`. */
export function firstAtLeast(values: ArrayLike<number>, count: number, least: number): number {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >>> 1;
    if (values[middle]! < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A damaged map's positions, each of which claims a pixel for the colour of its line. */
export class Claims {
  /** For each position, its line: the entry that starts the line. */
  readonly lines: Uint32Array;
  /** For each position, an `Origin` or DROPPED. `filled` means that its colour is lost. */
  readonly origins: Uint8Array;
  /** The pixels that no position names, in order. Empty for a picture that is too sparse to have been full. */
  readonly holes: Uint32Array;

  constructor(
    readonly list: PositionList,
    readonly size: Size,
    mayBeFull: boolean,
  ) {
    this.lines = new Uint32Array(list.count);
    this.origins = new Uint8Array(list.count);
    for (let entry = 0, line = 0; entry < list.entries; entry++) {
      if (!list.continuations.has(entry)) line = entry;
      this.lines.fill(line, list.firsts[entry], list.endOf(entry));
    }
    this.holes = mayBeFull ? this.findHoles() : new Uint32Array(0);
  }

  get area(): number {
    return this.size.width * this.size.height;
  }

  /** -1 for a position outside the picture. */
  pixelOf(at: number): number {
    const { list, size } = this;
    return list.xs[at]! < size.width && list.ys[at]! < size.height ? list.ys[at]! * size.width + list.xs[at]! : -1;
  }

  private findHoles(): Uint32Array {
    const listed = new BitSet(this.area);
    let left = this.area;
    for (let at = 0; at < this.list.count; at++) if (this.pixelOf(at) >= 0 && listed.add(this.pixelOf(at))) left--;
    const holes = new Uint32Array(left);
    for (let pixel = 0, found = 0; found < left; pixel++) if (!listed.has(pixel)) holes[found++] = pixel;
    return holes;
  }

  /** Where a line's lost positions lie, if they stood between two of its positions. Either may be none of the line's. */
  gapBetween(line: number, previous: number, next: number): Gap {
    const pixelAt = (at: number): number =>
      this.lines[at] === line && this.origins[at]! < Origin.filled ? this.pixelOf(at) : -1;
    const after = pixelAt(previous);
    return { line, after, before: pixelAt(next) > after ? pixelAt(next) : this.area };
  }

  gapAround(at: number): Gap {
    return this.gapBetween(this.lines[at]!, at - 1, at + 1);
  }

  /** The indices into `holes` of the first hole in a gap, and after the last. */
  holesIn({ after, before }: Gap): [number, number] {
    const { holes } = this;
    return [firstAtLeast(holes, holes.length, after + 1), firstAtLeast(holes, holes.length, before)];
  }

  /** A position whose digits have changed leaves a hole between its neighbours. */
  isDisplaced(at: number): boolean {
    const [first, end] = this.holesIn(this.gapAround(at));
    return end > first;
  }

  mark(origin: number, first: number, end: number): void {
    for (let at = first; at < end; at++) this.origins[at] = Math.max(this.origins[at]!, origin);
  }
}
