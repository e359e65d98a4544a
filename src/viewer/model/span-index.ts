import { endOf, overlaps, type Span } from "../../core/node.js";

/** The first of `count` positions that passes a test which every later one passes too; `count` if none does. */
export function firstWhere(count: number, passes: (position: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Finds the spans in a range of the file. They may overlap each other; empty ones are never found. */
export class SpanIndex<Item extends Span> {
  /** In file order. */
  readonly items: readonly Item[];
  /** The furthest end among the items up to each one. */
  private readonly reach: Float64Array;

  constructor(items: readonly Item[]) {
    this.items = items.filter(({ length }) => length > 0).sort((a, b) => a.offset - b.offset);
    let furthest = 0;
    this.reach = Float64Array.from(this.items, (item) => {
      furthest = Math.max(furthest, endOf(item));
      return furthest;
    });
  }

  overlapping(span: Span): Item[] {
    const found: Item[] = [];
    const first = firstWhere(this.items.length, (at) => this.reach[at]! > span.offset);
    for (let at = first; at < this.items.length && this.items[at]!.offset < endOf(span); at++) {
      if (overlaps(this.items[at]!, span)) found.push(this.items[at]!);
    }
    return found;
  }

  /** The items that hold a byte, the shortest first. */
  at(offset: number): Item[] {
    return this.overlapping({ offset, length: 1 }).sort((a, b) => a.length - b.length);
  }
}
