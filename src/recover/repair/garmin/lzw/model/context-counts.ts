import { Tally } from "./tally.js";

export const hashed = (hash: number, value: number): number => {
  const mixed = Math.imul(hash + value + 1, 0x9e37_79b1);
  return mixed ^ (mixed >>> 15);
};

/** How often each value was seen in each context of one kind. */
export class ContextCounts {
  /** A context's sightings, and how many different values they had. */
  private readonly contexts = new Tally(3);
  private readonly pairs = new Tally(2);

  constructor(
    /** The lower it is, the more a context's own counts are trusted over the guess that they refine. */
    private readonly weight: number,
    /** 1 if what is scored has been learnt already, so that it does not vouch for itself; otherwise 0. */
    private readonly leftOut: number,
  ) {}

  add(context: number, value: number): void {
    const { contexts, pairs } = this;
    if (pairs.isFull) return;
    const pair = pairs.claim(hashed(context, value));
    const at = contexts.claim(context);
    contexts.cells[at]!++;
    if (pairs.cells[pair]!++ === 0) contexts.cells[at + 1]!++;
  }

  /** Witten-Bell smoothing. */
  refine(context: number, value: number, guess: number): number {
    const { contexts, pairs, leftOut } = this;
    const at = contexts.find(context);
    const others = contexts.cells[at]! - leftOut;
    if (others <= 0) return guess;
    const seen = pairs.cells[pairs.find(hashed(context, value))]!;
    const doubt = this.weight * Math.max(1, contexts.cells[at + 1]! - (seen === 1 ? leftOut : 0));
    return (Math.max(0, seen - leftOut) + doubt * guess) / (others + doubt);
  }
}
