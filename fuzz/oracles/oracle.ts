import type { Image } from "../../src/core/image.js";
import type { DecodeOptions } from "../../src/core/options.js";
import type { Decoded, Inspected } from "../../src/formats/read.js";
import type { Random } from "../random.js";

export const ORACLES = {
  exception: "nothing throws, and the worker does not die",
  hang: "every input is answered within the time limit",
  memory: "allocations stay within the limits",
  tree: "the tree covers the file, and all offsets lie inside it",
  paths: "the fast and the traced path agree",
  reference: "a naive decoder agrees on whatever is called valid",
  "round-trip": "a picture is encoded to a valid file, which gives the same picture, metadata and bytes again",
  "png-import": "PNG import agrees with a naive decoder, and export loses nothing",
  generation: "a generated picture is encoded to a valid file that gives it back",
  evidence: "the evidence checks never clear a damaged file",
  conversion: "a conversion is refused, or gives a valid file with the same picture",
  container: "a rebuilt container is valid and holds the same entries",
  carve: "carving ends, its hits lie inside the input, and those called valid are valid",
  repair: "repair ends, its output is valid, and a healthy file is left as it is",
} as const;

export type OracleName = keyof typeof ORACLES;

/** Where two results first differ. */
export interface Difference {
  byte?: number;
  pixel?: { x: number; y: number; expected: string; found: string };
}

export interface Fault extends Difference {
  oracle: string;
  /** The same for all inputs that fail in the same way, so it holds no value or position. */
  cause: string;
  message: string;
}

/** Thrown by an oracle that is not satisfied. */
export class Violation extends Error {
  constructor(
    override readonly cause: string,
    detail?: string,
    readonly difference: Difference = {},
  ) {
    super(detail ? `${cause}: ${detail}` : cause);
  }
}

/** One input, read both ways. */
export interface Subject {
  bytes: Uint8Array;
  options: DecodeOptions;
  decoded: Decoded;
  traced: Inspected;
  /** Those of `decoded`, or the picture of a plain PNG. */
  images: Image[];
  /** For choices such as the writer. It follows from the variant, so a replay makes the same ones. */
  random: Random;
  /** Counts something for the report that is no failure. */
  note(...key: string[]): void;
}

export interface Oracle {
  name: OracleName;
  /** It runs when the variant is a multiple of this, so variant 0 runs them all. */
  every: number;
  check(subject: Subject): void;
}
