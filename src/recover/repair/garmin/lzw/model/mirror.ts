import { type Layout, rowBytes, rowsStart } from "../../../../../formats/garmin/layout.js";

/** Whether each of the last three bytes matched, and whether the mirrored byte equals the one before. */
const CONTEXTS = 16;

/** Learns how far the right half of each row mirrors the left, as it does in most icons. */
export class Mirror {
  private readonly credit = new Float64Array(CONTEXTS).fill(0.1);
  private readonly tries = new Float64Array(CONTEXTS).fill(1);
  private history = 0;

  constructor(private readonly layout: Layout) {}

  /** The `cost` of a value that starts at `at`, in bits, given its mirror image. Call it in the order of the bytes. */
  discount(body: Uint8Array, at: number, cost: number): number {
    const { layout, credit, tries } = this;
    const { bpp, stride, height } = layout;
    const unit = bpp === 16 ? 2 : 1;
    const offset = at - rowsStart(layout);
    const column = offset % stride;
    const mirrored = rowBytes(layout) - unit - column;
    if (offset < 0 || offset >= stride * height || mirrored < 0 || mirrored >= column || column % unit !== 0)
      return cost;
    const source = at - column + mirrored;
    const image = bpp === 4 ? ((body[source]! << 4) | (body[source]! >> 4)) & 0xff : body[source]!;
    const matches = body[at] === image && (unit === 1 || body[at + 1] === body[source + 1]);
    const context = this.history * 2 + Number(image === body[at - unit]);
    const trust = credit[context]! / tries[context]!;
    const chance = (matches ? trust : 0) + (1 - trust) * 2 ** -cost;
    credit[context]! += matches ? trust / chance : 0;
    tries[context]!++;
    this.history = (this.history * 2 + Number(matches)) % (CONTEXTS / 2);
    return -Math.log2(chance);
  }
}
