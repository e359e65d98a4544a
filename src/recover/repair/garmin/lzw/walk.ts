import { CONVINCING_CODES } from "./find-book.js";
import type { StretchJudge, Trial } from "./stretch.js";

/** The most codes that are tried in the search for resets, beyond a few for each bit of the stream. */
const SEARCH_WORK = 4_000_000;

/** The codes from one reset to the next sound one. */
export interface Piece {
  firstBit: number;
  endBit: number;
  /** Unless it is sound, it may span several stretches, and `trial` tells of its start. */
  isSound: boolean;
  trial: Trial;
}

/** A stream, split at its resets. */
export interface Walked {
  judge: StretchJudge;
  stream: Uint8Array;
  /** Where it starts in the block. */
  start: number;
  /** The bytes that it has more than the size field says. */
  surplus: number;
  pieces: Piece[];
}

export const soundYield = (pieces: readonly Piece[]): number =>
  pieces.reduce((sum, { isSound, trial }) => sum + (isSound ? trial.made : 0), 0);

/** Splits a stream at its dictionary resets. Each stretch has the same number of bits, and is judged on its own. */
export class StreamWalk {
  readonly pieces: Piece[] = [];
  private readonly endBit: number;
  private readonly mostWork: number;

  constructor(
    private readonly judge: StretchJudge,
    private readonly stream: Uint8Array,
    /** The bytes that the stream has more than the size field says. */
    private readonly surplus: number,
    /** 1 for each byte that was not read from the disk. */
    private readonly unread?: Uint8Array,
  ) {
    this.endBit = stream.length * 8;
    this.mostWork = judge.work + SEARCH_WORK + this.endBit * 16;
    for (let bit: number | undefined = 0; bit !== undefined && bit < this.endBit; ) bit = this.step(bit);
  }

  /** Gives the next reset, if there is one. */
  private step(firstBit: number): number | undefined {
    const trial = this.tryAt(firstBit);
    if (this.isSound(trial, firstBit)) {
      this.pieces.push({ firstBit, endBit: trial.bit, isSound: true, trial });
      return trial.outcome === "whole" ? trial.bit : undefined;
    }
    const next = this.nextReset(firstBit);
    // A reset at or before this bit shows that bytes were lost from the stretch before, though it seemed sound.
    const start = next !== undefined && next <= firstBit ? this.pieces.pop()! : { firstBit, trial };
    this.pieces.push({ ...start, endBit: next ?? this.endBit, isSound: false });
    return next;
  }

  private tryAt(bit: number): Trial {
    const firstUnread = this.unread?.subarray(0, (bit + this.judge.bits + 7) >>> 3).indexOf(1, bit >>> 3) ?? -1;
    if (firstUnread < 0) return this.judge.try(this.stream, bit);
    const trial = this.judge.try(this.stream.subarray(0, firstUnread), bit);
    return trial.outcome === "no-more-bits" ? { ...trial, outcome: "unsound" } : trial;
  }

  /** The end code must be in the last bytes, of the data or by the size field. */
  private isSound(trial: Trial, firstBit: number): boolean {
    const { judge, endBit } = this;
    if (trial.outcome !== "end-code") return trial.outcome !== "unsound";
    return (
      judge.endsAt(trial, endBit) || (firstBit % judge.bits === 0 && judge.endsAt(trial, endBit - this.surplus * 8))
    );
  }

  private startsStretch(bit: number, leastCodes: number): boolean {
    const trial = this.tryAt(bit);
    const isEnough =
      trial.count >= Math.min(trial.outcome === "no-more-bits" ? CONVINCING_CODES : leastCodes, this.judge.codes);
    return isEnough && this.isSound(trial, bit);
  }

  /** Resets are looked for where the size field puts them, and only then at every bit. */
  private nextReset(damaged: number): number | undefined {
    const { bits } = this.judge;
    const previous = this.pieces.at(-1);
    const lowest = previous?.isSound ? previous.firstBit : damaged;
    const phases = new Set([this.surplus * 8, damaged].map((bit) => ((bit % bits) + bits) % bits));
    // Codes read from the wrong bit can pass for a stretch, so an intact size field gets the benefit of the doubt.
    const patience = this.surplus === 0 ? 2 * bits : bits / 2;
    let found: number | undefined;
    for (let bit = lowest + 1; bit < this.endBit && this.judge.work < this.mostWork; bit++) {
      if (found !== undefined && bit > found + patience) break;
      if (phases.has(bit % bits)) {
        if (bit !== damaged && this.startsStretch(bit, 0)) return bit;
      } else if (found === undefined && bit > damaged && this.startsStretch(bit, CONVINCING_CODES)) found = bit;
    }
    return found;
  }
}
