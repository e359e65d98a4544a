import { concatBytes } from "../../../../../core/bytes.js";
import { bodySize, type Layout } from "../../../../../formats/garmin/layout.js";
import { PictureModel } from "../model/picture-model.js";
import type { Effort } from "./effort.js";

/** A changed code puts about so many wrong bytes where the right ones were, besides any that it adds. */
const WRONG_BYTES = 3;

const isLongHole = (surplus: number, stride: number): boolean => -surplus > stride / 2;

/** How much later than usual the row above lies in the data. Where it is mostly lost, the last before the hole stands in. */
const slipOf = (surplus: number, stride: number): number =>
  isLongHole(surplus, stride) ? (-surplus % stride) - stride : -surplus;

/**
 * The costs of a body whose bytes slip: those before the place count from its start, and the others from its end.
 * They are in bits, less the cost of all the data counted from the end.
 */
export class SlipScan {
  readonly model: PictureModel;
  /** The bytes that the data has more than the body. */
  readonly surplus: number;
  /** Running sums: the cost from the end, what it is more from the start, and more when only the rows above count so. */
  private readonly atEnd: Float64Array;
  private readonly moreAtStart: Float64Array;
  private readonly moreAcross: Float64Array;

  constructor(
    readonly layout: Layout,
    readonly data: Uint8Array,
    readonly effort: Effort,
  ) {
    const surplus = data.length - bodySize(layout);
    const model = PictureModel.learntFrom(layout, data, effort.isQuick);
    const sums = (): Float64Array => new Float64Array(data.length + 1);
    [this.model, this.surplus, this.atEnd, this.moreAtStart, this.moreAcross] = [
      model,
      surplus,
      sums(),
      sums(),
      sums(),
    ];
    this.sumUp();
  }

  /** For counting the data before `at` from the start. */
  costOfAnchoring(at: number): number {
    return this.moreAtStart[Math.max(0, Math.min(at, this.data.length))]!;
  }

  /** What a part of the body costs more when the slip lies after it than when it lies before. */
  costOfGap(from: number, to: number): number {
    const { atEnd, surplus, data } = this;
    const upTo = (at: number): number => atEnd[Math.max(0, Math.min(at, data.length))]!;
    const moved = upTo(to) - upTo(from) - (upTo(to + surplus) - upTo(from + surplus));
    return this.costOfAnchoring(to) - this.costOfAnchoring(from) + moved;
  }

  /** The least for one slip in a part of the data, after which a row must follow the one before. */
  costOfSlip(from: number, to: number): number {
    const { atEnd, moreAtStart, moreAcross, model, surplus, data } = this;
    const junk = Math.max(0, surplus);
    let least = Number.POSITIVE_INFINITY;
    for (let at = from; at + junk <= to; at++) {
      const resumed = Math.min(at + junk + WRONG_BYTES, data.length);
      const end = Math.max(
        resumed,
        Math.min(data.length, at + model.strideAt(at) + (isLongHole(surplus, model.strideAt(at)) ? 0 : surplus)),
      );
      const cost = moreAtStart[at]! - (atEnd[resumed]! - atEnd[at]!) + moreAcross[end]! - moreAcross[resumed]!;
      if (cost < least) least = cost;
    }
    return least;
  }

  /** The body, with `bytes` in place of a part of the data. */
  bodyWith(from: number, to: number, bytes: Uint8Array): Uint8Array {
    return concatBytes([this.data.subarray(0, from), bytes, this.data.subarray(to)]);
  }

  private sumUp(): void {
    const { atEnd, moreAtStart, moreAcross, model, surplus, data } = this;
    for (let at = 0; at < data.length; at++) {
      const position = at - surplus;
      const penalty = model.penaltyAt(data, at, position);
      const surprise = model.surpriseAt(data, at, position, 0);
      const fromStart = model.isAlike(at, position) ? surprise : model.surpriseAt(data, at, at, 0);
      atEnd[at + 1] = atEnd[at]! + penalty + surprise;
      moreAtStart[at + 1] = moreAtStart[at]! + model.penaltyAt(data, at, at) - penalty + fromStart - surprise;
      moreAcross[at + 1] =
        moreAcross[at]! + model.surpriseAt(data, at, position, slipOf(surplus, model.strideAt(position))) - surprise;
    }
  }
}
