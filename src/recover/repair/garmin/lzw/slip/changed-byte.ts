import type { Correction } from "../correct.js";
import type { Walked } from "../walk.js";
import { YieldCounter } from "../yield-counter.js";

/** The ways to change one byte of a sound stretch so that it makes another number of bytes, and stays sound. */
export class ChangedByteSearch {
  /** The stretch's bytes, from this one of the stream on. */
  private readonly start: number;
  private readonly bytes: Uint8Array;
  private readonly firstBit: number;
  private readonly endBit: number;
  private readonly counter: YieldCounter;
  private readonly barredStarts: number[] = [];
  private readonly nextStart?: number;

  constructor(
    private readonly walked: Walked,
    index: number,
    private readonly wanted: number,
  ) {
    const { judge, stream, pieces } = walked;
    const { firstBit } = pieces[index]!;
    const [previous, next] = [pieces[index - 1], pieces[index + 1]];
    this.start = firstBit >>> 3;
    this.firstBit = firstBit & 7;
    this.endBit = (next?.firstBit ?? stream.length * 8) - this.start * 8;
    this.bytes = stream.slice(this.start, this.start + ((this.endBit + 7) >>> 3));
    this.counter = new YieldCounter(judge.book, this.firstBit, judge.codes);
    if (next) this.nextStart = judge.firstCode(stream, next.firstBit);
    if (previous) {
      judge.try(stream, previous.firstBit);
      this.barredStarts = judge.barredStarts();
    }
  }

  /** For each of the stretch's bytes, how many bytes the codes before it make. */
  madeBeforeEachByte(): number[] {
    return this.counter.madeBeforeEachByte(this.bytes);
  }

  get work(): number {
    return this.counter.work;
  }

  correctionsAt(at: number): Correction[] {
    const { bytes, counter, firstBit, endBit } = this;
    const stored = bytes[at]!;
    const ownBits = (at === 0 ? 0xff << firstBit : 0xff) & (0xff >> Math.max(0, (at + 1) * 8 - endBit));
    const found: Correction[] = [];
    counter.focus(bytes, at);
    for (let value = 0; value < 256; value++) {
      bytes[at] = value;
      if (((value ^ stored) & ~ownBits) !== 0 || counter.yieldOf(bytes) !== this.wanted) continue;
      const end = this.soundEnd(at > 0 && ownBits !== 0xff);
      if (end !== undefined) found.push({ offset: this.start + at, codes: bytes.slice(), endBit: end });
    }
    bytes[at] = stored;
    return found;
  }

  /** A byte that the next stretch shares may have spoilt that one's first code too. */
  private soundEnd(isShared: boolean): number | undefined {
    const { bytes, firstBit, nextStart } = this;
    const { judge } = this.walked;
    if (this.barredStarts.includes(judge.firstCode(bytes, firstBit))) return undefined;
    const trial = judge.try(bytes, firstBit);
    const fits =
      nextStart === undefined
        ? judge.endsAt(trial, bytes.length * 8)
        : trial.outcome === "whole" && (isShared || !judge.barredStarts().includes(nextStart));
    return fits ? trial.bit : undefined;
  }
}
