// One step of the PMAP benchmark, in a process of its own so that its peak memory is its own.
import { readFileSync, writeFileSync } from "node:fs";
import { firstDifference } from "../../src/core/bytes.js";
import { toColors } from "../../src/core/rgba.js";
import { encode } from "../../src/formats/encode/encode.js";
import { decode } from "../../src/formats/read.js";
import { CASES, type Case } from "./cases.js";

const ROUNDS = 3;

export interface Measurement {
  size: number;
  /** How far the process grew, from before the file was read to its peak. */
  peakBytes: number;
  milliseconds: number;
  baselineMilliseconds: number;
}

function bestTime(run: () => unknown): number {
  const times = Array.from({ length: ROUNDS }, () => {
    const before = process.cpuUsage();
    run();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

function measure({ baseline }: Case, path: string): Measurement {
  const idle = process.memoryUsage.rss();
  const bytes = readFileSync(path);
  const { verdict, images } = decode(bytes);
  const peakBytes = process.resourceUsage().maxRSS * 1024 - idle;
  const milliseconds = bestTime(() => decode(bytes));
  let expected: Uint32Array = new Uint32Array(0);
  const baselineMilliseconds = bestTime(() => (expected = baseline(bytes)));
  if (verdict !== "valid" || firstDifference(toColors(images[0]!), expected) !== undefined) {
    throw new Error("decode() and the baseline disagree");
  }
  return { size: bytes.length, peakBytes, milliseconds, baselineMilliseconds };
}

const [step, number, path = ""] = process.argv.slice(2);
const chosen = CASES[Number(number)]!;
if (step === "write") writeFileSync(path, encode(chosen.picture(), chosen.format));
else console.log(JSON.stringify(measure(chosen, path)));
