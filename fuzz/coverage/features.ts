import CRC32 from "crc-32";

/**
 * A feature is a number for something that an input made happen. An input with a new one joins the queue.
 * A branch has one for each class of hit counts, and one for being taken by a valid file, since only those
 * reach the reference decoders and the encoders.
 */
const FEATURES_A_BRANCH = 8;
const IN_VALID_FILE = 7;
const CODE_FEATURES = 1 << 16;
const FIRST_BRANCH_BYTE = CODE_FEATURES / FEATURES_A_BRANCH;

/** 1, 2, 3 to 15, 16 to 255, more. */
const countClass = (count: number): number => (count < 3 ? count - 1 : count < 16 ? 2 : count < 256 ? 3 : 4);

export function takenBranches(hits: Uint32Array): number[] {
  const taken: number[] = [];
  for (let branch = 0; branch < hits.length; branch++) if (hits[branch] !== 0) taken.push(branch);
  return taken;
}

/** Counts from here on are of one class. */
const HIGHEST_CLASS_FROM = 256;
const featureBits = (isValid: boolean): Uint8Array =>
  new Uint8Array(HIGHEST_CLASS_FROM + 1).map((_, count) =>
    count === 0 ? 0 : (1 << countClass(count)) | (Number(isValid) << IN_VALID_FILE),
  );
/** A branch's features as bits, by its count. */
const [BITS_IF_VALID, BITS_IF_NOT] = [featureBits(true), featureBits(false)];
/** A run takes few of the branches, so the others are passed over this many at a time. */
const GROUP = 8;

const isAnyTaken = (hits: Uint32Array, at: number): boolean =>
  at + GROUP > hits.length ||
  (hits[at]! |
    hits[at + 1]! |
    hits[at + 2]! |
    hits[at + 3]! |
    hits[at + 4]! |
    hits[at + 5]! |
    hits[at + 6]! |
    hits[at + 7]!) !==
    0;

export const branchOf = (feature: number): number | undefined =>
  feature < CODE_FEATURES ? undefined : Math.floor((feature - CODE_FEATURES) / FEATURES_A_BRANCH);

export class FeatureSet {
  /** A bit for each feature, which makes a byte for each branch. */
  private readonly known: Uint8Array;

  constructor(branches: number) {
    this.known = new Uint8Array(FIRST_BRANCH_BYTE + branches);
  }

  /** Adds features, and gives those that were new. */
  add(features: readonly number[]): number[] {
    const fresh = features.filter((feature) => this.lacks(feature));
    for (const feature of fresh) this.known[feature >> 3]! |= 1 << (feature & 7);
    return fresh;
  }

  /** The features of a run that are not in the set. */
  unknownIn(hits: Uint32Array, codes: readonly string[], isValid: boolean): number[] {
    const { known } = this;
    const bitsOf = isValid ? BITS_IF_VALID : BITS_IF_NOT;
    const fresh: number[] = [];
    for (let group = 0; group < hits.length; group += GROUP) {
      if (!isAnyTaken(hits, group)) continue;
      for (let branch = group, end = Math.min(hits.length, group + GROUP); branch < end; branch++) {
        const bits = bitsOf[Math.min(hits[branch]!, HIGHEST_CLASS_FROM)]! & ~known[FIRST_BRANCH_BYTE + branch]!;
        for (let bit = 0; bits >> bit !== 0; bit++) {
          if ((bits >> bit) & 1) fresh.push(CODE_FEATURES + branch * FEATURES_A_BRANCH + bit);
        }
      }
    }
    for (const code of codes) {
      const feature = CRC32.bstr(code) & (CODE_FEATURES - 1);
      if (this.lacks(feature)) fresh.push(feature);
    }
    return fresh;
  }

  private lacks(feature: number): boolean {
    return feature >> 3 < this.known.length && (this.known[feature >> 3]! & (1 << (feature & 7))) === 0;
  }
}
