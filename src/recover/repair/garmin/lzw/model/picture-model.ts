import type { Span } from "../../../../../core/node.js";
import { bodySize, isArgb, type Layout, MAP_ENTRY_SIZE, rowsStart } from "../../../../../formats/garmin/layout.js";
import { isMapEntry, planesOf } from "../../rows/body-model.js";
import type { Plane } from "../../rows/plane-model.js";
import { Mirror } from "./mirror.js";
import { FURTHEST_NEIGHBOUR } from "./neighbourhood.js";
import type { Channel } from "./smoothness.js";
import { type Learning, ValueModel, type Values } from "./value-model.js";

/** The costs, in bits, of a byte that no healthy block has, and of one that its compiler would not write. */
const [RULED_OUT, UNUSUAL] = [1000, 16];
/** Odd, so that it meets both halves of 16-bit values, and seldom a divisor of the stride. */
const QUICK_STEP = 7;
const channel = (shift: number, bits: number): Channel => ({ shift, mask: 2 ** bits - 1 });
/** Green leads, and the others follow it. */
const RGB565 = [channel(5, 6), channel(11, 5), channel(0, 5)];
const ARGB1555 = [channel(5, 5), channel(10, 5), channel(0, 5), channel(15, 1)];

function valuesOf(layout: Layout, { start, stride, unit }: Plane): Values {
  if (unit === 2) return { bits: 16, stride, channels: isArgb(layout) ? ARGB1555 : RGB565 };
  const bits = layout.bpp < 8 && start === rowsStart(layout) ? 4 : 8;
  return { bits, stride, channels: [channel(0, bits)] };
}

/** What each byte of a body costs to describe. It is slower and sharper than the model for raw rows. */
export class PictureModel {
  readonly size: number;
  private readonly planes: Plane[];
  private readonly models: ValueModel[];

  private constructor(layout: Layout, sample: Uint8Array, learning: Learning) {
    this.size = bodySize(layout);
    this.planes = planesOf(layout);
    this.models = this.planes.map((plane) => {
      const own = sample.subarray(plane.start, plane.start + plane.rows * plane.stride);
      return new ValueModel(valuesOf(layout, plane), own, learning);
    });
  }

  /** `data` is the body, with bytes gained or lost at an unknown place. A quick model learns from a sample. */
  static learntFrom(layout: Layout, data: Uint8Array, isQuick: boolean): PictureModel {
    const model = new PictureModel(layout, data, { leftOut: 1, isQuick });
    const step = isQuick ? QUICK_STEP : 1;
    // An odd difference turns the 16-bit values round from the fault on, so both readings are learnt.
    const isOdd = (data.length - model.size) % 2 !== 0;
    for (let at = 0; at < data.length; at += step) model.learnAt(data, at, isOdd);
    return model;
  }

  /** The bits that parts of a body pack into, learning on the way. No byte vouches for itself, so this is the fairest measure. */
  static packedSize(layout: Layout, sample: Uint8Array, body: Uint8Array, parts: readonly Span[]): number {
    const model = new PictureModel(layout, sample, { leftOut: 0, isQuick: false });
    const mirror = new Mirror(layout);
    let bits = 0;
    for (const { offset, length } of parts) {
      for (let at = offset; at < offset + length; at++) {
        bits += model.penaltyAt(body, at, at) + mirror.discount(body, at, model.surpriseAt(body, at, at, 0));
        model.learnAt(body, at, false);
      }
    }
    return bits;
  }

  strideAt(position: number): number {
    return this.planes[this.indexAt(position)]!.stride;
  }

  /** How far back the bytes lie on which the cost at `position` depends. */
  reachAt(position: number): number {
    return FURTHEST_NEIGHBOUR * (this.strideAt(position) + 2);
  }

  /** The cost of `bytes[at]` as the body's byte at `position`. */
  costAt(bytes: Uint8Array, at: number, position: number): number {
    return this.penaltyAt(bytes, at, position) + this.surpriseAt(bytes, at, position, 0);
  }

  /** The part of the cost that comes from the format's rules. */
  penaltyAt(bytes: Uint8Array, at: number, position: number): number {
    if (position < 0 || position >= this.size) return 0;
    const { start, stride, used, fill, forbidden } = this.planes[this.indexAt(position)]!;
    if (position < start) return isMapEntry(bytes, at - (position % MAP_ENTRY_SIZE)) ? 0 : UNUSUAL;
    if (used < stride && (position - start) % stride >= used) return bytes[at] === fill ? 0 : UNUSUAL;
    return forbidden[bytes[at]!]! * RULED_OUT;
  }

  /** The part that comes from the picture. The rows above lie `slip` bytes later than is usual. */
  surpriseAt(bytes: Uint8Array, at: number, position: number, slip: number): number {
    const index = this.indexAt(position);
    const { start, unit } = this.planes[index]!;
    if (position < start || position >= this.size || at + unit > bytes.length) return 0;
    if (unit === 2 && ((position - start) & 1) === 1) return 0;
    return this.models[index]!.costAt(bytes, at, Math.max(0, start + at - position), slip);
  }

  /** Whether any byte is as surprising at both positions. */
  isAlike(first: number, second: number): boolean {
    const { start, stride, unit, rows } = this.planes[this.indexAt(first)]!;
    const low = Math.min(first, second) - start;
    const high = Math.max(first, second) - start;
    return low > this.reachAt(first) && high < rows * stride && (high - low) % unit === 0;
  }

  private learnAt(bytes: Uint8Array, at: number, isAnyByteFirst: boolean): void {
    const index = this.indexAt(at);
    const { start, unit } = this.planes[index]!;
    if (at < start || at + unit > bytes.length) return;
    if (unit === 1 || isAnyByteFirst || ((at - start) & 1) === 0) this.models[index]!.learnAt(bytes, at, start);
  }

  private indexAt(position: number): number {
    return this.planes.length > 1 && position >= this.planes[1]!.start ? 1 : 0;
  }
}
