import type { Image } from "../../../src/core/image.js";
import { toColors } from "../../../src/core/rgba.js";
import { decode } from "../../../src/formats/read.js";
import { Origin, type RepairResult, repair } from "../../../src/recover/repair/index.js";
import type { Sample } from "./samples.js";

/** Each is a share of the original's pixels. */
export interface Score {
  /** Equal to the original after the repair, and after a decoder has ploughed on. */
  repaired: number;
  ploughed: number;
  /** Wrong, though the mask calls them decoded. */
  falselyDecoded: number;
}

export interface Trial extends Score {
  result: RepairResult;
  /** Processor time of the repair. */
  seconds: number;
}

/** Pixels are compared by colour, at the same column and row. */
function compare(sample: Sample, image?: Image, mask?: Uint8Array): { equal: number; falselyDecoded: number } {
  const { width, height } = sample.image;
  let [equal, falselyDecoded] = [0, 0];
  const colors = image && toColors(image);
  for (let y = 0; colors && y < Math.min(height, image.height); y++) {
    for (let x = 0; x < Math.min(width, image.width); x++) {
      const pixel = y * image.width + x;
      if (colors[pixel] === sample.colors[y * width + x]) equal++;
      else if (mask?.[pixel] === Origin.decoded) falselyDecoded++;
    }
  }
  return { equal: equal / (width * height), falselyDecoded: falselyDecoded / (width * height) };
}

export function runTrial(sample: Sample, damaged: Uint8Array, like?: Uint8Array): Trial {
  const started = process.cpuUsage();
  const result = repair(damaged, { like });
  const { user, system } = process.cpuUsage(started);
  const [picture] = result.images;
  const { equal, falselyDecoded } = compare(sample, picture?.image, picture?.mask);
  const ploughed = compare(sample, decode(damaged, { format: sample.image.format }).images[0]).equal;
  return { repaired: equal, ploughed, falselyDecoded, result, seconds: (user + system) / 1e6 };
}

export function meanOf(scores: readonly Score[], key: keyof Score): number {
  return scores.reduce((sum, score) => sum + score[key], 0) / scores.length;
}
