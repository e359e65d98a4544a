import { concatBytes, startsWith } from "../../src/core/bytes.js";
import { decode } from "../../src/formats/read.js";
import { carve } from "../../src/recover/carve/index.js";
import { Background, KINDS, type Kind } from "./background.js";
import type { Sample } from "./samples.js";

export const SEQUELS = [...KINDS, "next file"] as const;
const CUTS = [0.3, 0.5, 0.7, 0.9];
const SHORTEST_STREAM = 200;
const LONGEST_SEQUEL = 400_000;

export interface CutScore {
  cuts: number;
  calledValid: number;
  /** The cut file was not reported at its offset. */
  missed: number;
  /** The healthy file after it was not found whole. */
  nextLost: number;
}

/** Cuts each sample at four places in its pixel data; other bytes and then a healthy file follow. */
export function scoreCuts(samples: readonly Sample[], sequel: Kind | "next file", others = samples): CutScore {
  const background = new Background(2);
  const score: CutScore = { cuts: 0, calledValid: 0, missed: 0, nextLost: 0 };
  for (const { bytes } of samples) {
    const start = decode(bytes).images[0]?.streams[0]?.offset ?? 0;
    for (const share of bytes.length - start < SHORTEST_STREAM ? [] : CUTS) {
      const kept = bytes.subarray(0, start + Math.floor((bytes.length - start) * share));
      const between =
        sequel === "next file" ? [] : background.bytes(sequel, Math.min(LONGEST_SEQUEL, bytes.length * 20));
      const next = others[background.below(others.length)]!.bytes;
      const input = concatBytes([kept, between, next]);
      // What was cut off may be just what follows, such as zeros.
      if (startsWith(input, bytes)) continue;
      const hits = carve(input);
      const last = hits.at(-1);
      score.cuts++;
      if (hits[0]?.offset !== 0) score.missed++;
      else if (hits[0].verdict === "valid") score.calledValid++;
      if (last?.offset !== input.length - next.length || last.length !== next.length) score.nextLost++;
    }
  }
  return score;
}
