import CRC32 from "crc-32";

/**
 * A feature is a number for something that an input made happen. An input with a new one joins the queue.
 * A branch has one for each class of hit counts, and one for being taken by a valid file, since only those
 * reach the reference decoders and the encoders.
 */
const FEATURES_A_BRANCH = 8;
const IN_VALID_FILE = 7;
const CODE_FEATURES = 1 << 16;

/** 1, 2, 3 to 15, 16 to 255, more. */
const countClass = (count: number): number => (count < 3 ? count - 1 : count < 16 ? 2 : count < 256 ? 3 : 4);

/** A run takes few of the branches, so the others are passed over four at a time. */
function nextTaken(hits: Uint32Array, from: number): number {
  const { length } = hits;
  let at = from;
  while (at + 3 < length && (hits[at]! | hits[at + 1]! | hits[at + 2]! | hits[at + 3]!) === 0) at += 4;
  while (at < length && hits[at] === 0) at++;
  return at;
}

export function takenBranches(hits: Uint32Array): number[] {
  const taken: number[] = [];
  for (let branch = nextTaken(hits, 0); branch < hits.length; branch = nextTaken(hits, branch + 1)) taken.push(branch);
  return taken;
}

export const branchOf = (feature: number): number | undefined =>
  feature < CODE_FEATURES ? undefined : Math.floor((feature - CODE_FEATURES) / FEATURES_A_BRANCH);

export class FeatureSet {
  private readonly known: Uint8Array;

  constructor(branches: number) {
    this.known = new Uint8Array(CODE_FEATURES + branches * FEATURES_A_BRANCH);
  }

  /** Adds features, and gives those that were new. */
  add(features: readonly number[]): number[] {
    const fresh = features.filter((feature) => this.known[feature] === 0);
    for (const feature of fresh) this.known[feature] = 1;
    return fresh;
  }

  /** The features of a run that are not in the set. */
  unknownIn(hits: Uint32Array, codes: readonly string[], isValid: boolean): number[] {
    const known = this.known;
    const fresh: number[] = [];
    for (let branch = nextTaken(hits, 0); branch < hits.length; branch = nextTaken(hits, branch + 1)) {
      const count = hits[branch]!;
      const first = CODE_FEATURES + branch * FEATURES_A_BRANCH;
      if (known[first + countClass(count)] === 0) fresh.push(first + countClass(count));
      if (isValid && known[first + IN_VALID_FILE] === 0) fresh.push(first + IN_VALID_FILE);
    }
    for (const code of codes) {
      const feature = CRC32.bstr(code) & (CODE_FEATURES - 1);
      if (known[feature] === 0) fresh.push(feature);
    }
    return fresh;
  }
}
