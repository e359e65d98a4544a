import type { Tokens } from "./tokens.js";

const BLOCK_BITS = 3;
const WEIGHT = 8;
/** This few strangers in a row are nothing unusual. */
const USUAL = 4;

/**
 * Areas of colour go on from row to row, however their dither or outline changes. So a pixel whose colour is nowhere
 * near it in the two rows above is a stranger, and a wrong shift makes many. For 8-bit pixels.
 */
export class Areas {
  /** By block of columns and colour: the last `stamp` under which it was seen. */
  private readonly seen: Uint32Array;
  private stamp = 0;
  private seenBefore = -1;

  constructor(private readonly tokens: Tokens) {
    this.seen = new Uint32Array(((tokens.width >> BLOCK_BITS) + 3) << 8);
  }

  /** The bits by which the row after a cut has fewer strangers with the cut than without. */
  gain(from: number, to: number, gap: number): number {
    const { first, width, pixelCount } = this.tokens;
    const [start, end] = [first[from]!, first[to]!];
    if (start < width || end + width > pixelCount) return 0;
    this.look(start);
    const bits = (shift: number): number => WEIGHT * Math.log2(1 + this.strangers(end, shift % width) / USUAL);
    return bits(end - start) - bits(gap);
  }

  private look(start: number): void {
    if (start === this.seenBefore) return;
    const { canvas, margin, width } = this.tokens;
    const { seen } = this;
    const stamp = ++this.stamp;
    this.seenBefore = start;
    for (let column = 0, at = margin + start - width; column < width; column++, at++) {
      const block = ((column >> BLOCK_BITS) + 1) << 8;
      seen[block | canvas[at]!] = stamp;
      seen[block | canvas[at - width]!] = stamp;
    }
  }

  private strangers(end: number, shift: number): number {
    const { canvas, margin, width } = this.tokens;
    const { seen, stamp } = this;
    let count = 0;
    for (let step = 0, column = shift; step < width; step++) {
      const cell = (((column >> BLOCK_BITS) + 1) << 8) | canvas[margin + end + step]!;
      if (seen[cell] !== stamp && seen[cell - 256] !== stamp && seen[cell + 256] !== stamp) count++;
      if (++column === width) column = 0;
    }
    return count;
  }
}
