import { concatBytes } from "../../src/core/bytes.js";

/** One file of the corpus, and how it is made. */
export interface Recipe {
  /** Below corpus/. */
  path: string;
  /** Why the file exists. */
  why: string;
  /** The finding that the file is there to raise; a healthy sample has none. */
  raises?: string;
  make(): Uint8Array;
}

/** A copy with bytes overwritten. */
export function patched(bytes: Uint8Array, offset: number, values: ArrayLike<number>): Uint8Array {
  return spliced(bytes, offset, values.length, values);
}

/** A copy with `removed` bytes taken out and `inserted` put in their place. */
export function spliced(
  bytes: Uint8Array,
  offset: number,
  removed: number,
  inserted: ArrayLike<number> = [],
): Uint8Array {
  return concatBytes([bytes.subarray(0, offset), inserted, bytes.subarray(offset + removed)]);
}
