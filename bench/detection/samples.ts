import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type Decoded, decode } from "../../src/formats/read.js";
import { walk } from "../../src/system/walk.js";

export interface Sample {
  path: string;
  bytes: Uint8Array;
  decoded: Decoded;
}

/** Where the samples come from: KT_REAL_FILES if it is set, and else the corpus. */
export const SAMPLE_FOLDER: string =
  process.env.KT_REAL_FILES ?? fileURLToPath(new URL("../../corpus", import.meta.url));

/** The files in which the readers find neither error nor warning. */
export function soundSamples(): Sample[] {
  return Array.from(walk([SAMPLE_FOLDER]), ({ path }) => {
    const bytes = new Uint8Array(readFileSync(path));
    return { path, bytes, decoded: decode(bytes) };
  }).filter(
    ({ path, decoded }) =>
      !/findings|regressions/.test(path) &&
      decoded.verdict === "valid" &&
      decoded.findings.every(({ severity }) => severity === "note"),
  );
}
