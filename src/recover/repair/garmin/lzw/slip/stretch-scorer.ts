import { concatBytes, firstDifference } from "../../../../../core/bytes.js";
import type { SlipScan } from "./slip-scan.js";

/** A replacement is given up once it costs so many bits more than the best up to the same byte, */
const HOPELESS = 60;
/** and so many more for each byte gained or lost, since the true one may bring detail forward. */
const HOPELESS_A_BYTE = 6;
/** A change can spoil a map entry or a 16-bit value that starts this far before it. */
const LEAD_IN = 3;

/** Scores other bytes in place of a part of the data, on the scale of the scan. A hopeless cost is infinite. */
export class StretchScorer {
  /** The bytes scored so far. */
  work = 0;
  /** In the body: where a change first shows, where the new bytes end, and where their influence does. */
  private readonly origin: number;
  private readonly end: number;
  private readonly last: number;
  /** The body from `base` on, as far as it matters. */
  private readonly base: number;
  private readonly view: Uint8Array;
  /** From `origin` on: the running cost of the data as it is, and the least of any replacement. */
  private readonly asStored: Float64Array;
  private readonly least: Float64Array;
  private readonly margin: number;
  private baseline?: number;

  constructor(
    private readonly scan: SlipScan,
    private readonly from: number,
    private readonly to: number,
  ) {
    const { data, model, surplus } = scan;
    this.origin = Math.max(0, from - LEAD_IN);
    this.end = to - surplus;
    this.last = Math.min(model.size, this.end + model.reachAt(this.end));
    this.base = Math.max(0, this.origin - Math.max(model.reachAt(this.origin), model.reachAt(this.last)));
    const after = data.subarray(to, this.last + surplus + LEAD_IN);
    this.view = concatBytes([data.subarray(this.base, from), new Uint8Array(this.end - from), after]);
    this.margin = HOPELESS + HOPELESS_A_BYTE * Math.abs(surplus);
    this.least = new Float64Array(this.last - this.origin).fill(Number.POSITIVE_INFINITY);
    this.asStored = new Float64Array(to - this.origin + 1);
    for (let at = this.origin; at < to; at++, this.work++) {
      const cost = this.asStored[at - this.origin]! + model.costAt(data, at, at);
      this.asStored[at - this.origin + 1] = cost;
      if (at < this.end) this.least[at - this.origin] = cost;
    }
  }

  /** Of `length` of the stored bytes, from the `made`th of the part on. */
  costAsStored(made: number, length: number): number {
    const at = this.from + made - this.origin;
    return this.asStored[Math.min(at + length, this.asStored.length - 1)]! - this.asStored[at]!;
  }

  /** Up to the end of `bytes`, which is enough to compare them with others. */
  ownCost(bytes: Uint8Array): number {
    const same = firstDifference(bytes, this.scan.data.subarray(this.from, this.to)) ?? 0;
    const first = Math.max(this.origin, this.from + same - LEAD_IN);
    return this.score(bytes, first, this.end, this.asStored[first - this.origin]!);
  }

  /** With the rows below, which show whether the slip is gone. */
  wholeCost(bytes: Uint8Array, ownCost: number): number {
    this.baseline ??= this.costFromEnd() - this.scan.costOfAnchoring(this.origin);
    return this.score(bytes, this.end, this.last, ownCost) - this.baseline;
  }

  private costFromEnd(): number {
    const { data, model, surplus } = this.scan;
    let cost = 0;
    for (let at = this.origin; at < this.last + surplus; at++, this.work++)
      cost += model.costAt(data, at, at - surplus);
    return cost;
  }

  private score(bytes: Uint8Array, first: number, stop: number, costSoFar: number): number {
    const { view, base, least, origin, margin } = this;
    const { model } = this.scan;
    view.set(bytes, this.from - base);
    let cost = costSoFar;
    for (let at = first; at < stop; at++, this.work++) {
      cost += model.costAt(view, at - base, at);
      if (cost < least[at - origin]!) least[at - origin] = cost;
      else if (cost > least[at - origin]! + margin) return Number.POSITIVE_INFINITY;
    }
    return cost;
  }
}
