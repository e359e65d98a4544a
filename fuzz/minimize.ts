import { concatBytes } from "../src/core/bytes.js";

/** Whether a candidate still fails in the same way. */
export type StillFails = (bytes: Uint8Array) => Promise<boolean>;

export interface Effort {
  /** Candidates to try at most. */
  tries: number;
  /** Candidates to accept at most, for failures that are slow to show, such as a hang. */
  steps?: number;
}

const LEADING_BYTES = 64;

/** Keeps the best candidate so far, and counts the effort. */
class Search {
  private triesLeft: number;
  private stepsLeft: number;

  constructor(
    public best: Uint8Array,
    private readonly stillFails: StillFails,
    { tries, steps = tries }: Effort,
  ) {
    [this.triesLeft, this.stepsLeft] = [tries, steps];
  }

  get exhausted(): boolean {
    return this.triesLeft <= 0 || this.stepsLeft <= 0;
  }

  async attempt(candidate: Uint8Array): Promise<boolean> {
    if (this.exhausted) return false;
    this.triesLeft--;
    if (!(await this.stillFails(candidate))) return false;
    this.stepsLeft--;
    this.best = candidate;
    return true;
  }
}

/** Halves, quarters and so on, from the end. `change` gives the file with one piece changed, or nothing. */
async function sweep(
  search: Search,
  mostPieces: number,
  change: (bytes: Uint8Array, start: number, end: number) => Uint8Array | undefined,
): Promise<void> {
  for (let size = 2 ** Math.floor(Math.log2(search.best.length)); size >= 1; size /= 2) {
    if (search.best.length / size > mostPieces) return;
    for (let end = search.best.length; end > 0 && !search.exhausted; end -= size) {
      const candidate = change(search.best, Math.max(0, end - size), end);
      if (candidate) await search.attempt(candidate);
    }
  }
}

const withoutPiece = (bytes: Uint8Array, start: number, end: number): Uint8Array =>
  concatBytes([bytes.subarray(0, start), bytes.subarray(end)]);

const withZeros = (bytes: Uint8Array, start: number, end: number): Uint8Array | undefined =>
  bytes.subarray(start, end).some((byte) => byte !== 0) ? Uint8Array.from(bytes).fill(0, start, end) : undefined;

/** Sizes stand near the start. A smaller one frees data that can then be deleted. */
async function lowerHeader(search: Search): Promise<void> {
  for (let at = 0; at < Math.min(LEADING_BYTES, search.best.length); at++) {
    for (const lower of [() => 1, (byte: number) => byte >> 1, (byte: number) => byte - 1]) {
      const value = lower(search.best[at]!);
      if (value > 0 && value < search.best[at]!)
        await search.attempt(Uint8Array.from(search.best).fill(value, at, at + 1));
    }
  }
}

/** A shorter and plainer file that fails in the same way. It knows no format, and gives the same result every time. */
export async function minimize(
  bytes: Uint8Array,
  stillFails: StillFails,
  effort: Effort = { tries: 3000 },
): Promise<Uint8Array> {
  const search = new Search(bytes, stillFails, effort);
  // Coarse passes come first, so that a small effort is spent where it gains most.
  for (const mostPieces of [16, 128, Number.POSITIVE_INFINITY]) {
    for (let before: Uint8Array | undefined; before !== search.best && !search.exhausted; ) {
      before = search.best;
      await sweep(search, mostPieces, withoutPiece);
      await lowerHeader(search);
      await sweep(search, mostPieces, withZeros);
    }
  }
  return search.best;
}
