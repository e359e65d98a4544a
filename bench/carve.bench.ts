// Usage: npx tsx bench/carve.bench.ts [size of the input, 1G by default]. Needs a build.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { sizeWithUnit } from "../src/cli/shared/option-values.js";
import type { CarveHit } from "../src/recover/carve/index.js";
import { SEQUELS, scoreCuts } from "./carve/cut-files.js";
import { type Planted, writeHaystack } from "./carve/haystack.js";
import { healthySamples, type Sample } from "./carve/samples.js";

const COMMAND = fileURLToPath(new URL("../dist/kt-carve.cjs", import.meta.url));
const ROUNDS = 5;
const READ_LOOP = "const b = Buffer.alloc(1 << 20), f = fs.openSync(process.argv[1]); while (fs.readSync(f, b));";
const READ_STREAM = "fs.createReadStream(process.argv[1], { highWaterMark: 1 << 20 }).resume()";

const node = (args: readonly string[]): string =>
  execFileSync(process.execPath, args, { encoding: "utf8", maxBuffer: 1 << 28 });

/** Whole processes, taking turns; the best round of each counts. */
function race(runners: Record<string, readonly string[]>): Map<string, number> {
  const best = new Map<string, number>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, args] of Object.entries(runners)) {
      const start = performance.now();
      node(args);
      best.set(name, Math.min(best.get(name) ?? Number.POSITIVE_INFINITY, performance.now() - start));
    }
  }
  return best;
}

function printAccuracy(planted: readonly Planted[], hits: readonly CarveHit[]): void {
  const found = new Map(hits.map((hit) => [hit.offset, hit]));
  const exact = planted.filter(({ offset, length, format }) => {
    const hit = found.get(offset);
    return hit?.length === length && hit.format === format && hit.verdict === "valid";
  });
  const offsets = new Set(planted.map(({ offset }) => offset));
  const falseHits = hits.filter(({ offset }) => !offsets.has(offset)).length;
  console.log("| planted | exact and valid | false hits |\n|--:|--:|--:|");
  console.log(`| ${planted.length} | ${exact.length} | ${falseHits} |\n`);
  if (exact.length < planted.length || falseHits > 0) process.exitCode = 1;
}

function printSpeed(path: string, size: number): void {
  const times = race({
    "`kt-carve --list`": [COMMAND, path, "--list"],
    "`fs.readSync` into one buffer": ["-e", READ_LOOP, path],
    "`fs.createReadStream`": ["-e", READ_STREAM, path],
  });
  const [carving = 0] = times.values();
  console.log("| process | ms | MiB/s | kt-carve's share of this speed |\n|---|--:|--:|--:|");
  for (const [name, time] of times) {
    console.log(
      `| ${name} | ${time.toFixed(0)} | ${(size / 2 ** 20 / (time / 1000)).toFixed(0)} | ${(time / carving).toFixed(2)} |`,
    );
  }
}

function printCuts(samples: readonly Sample[]): void {
  console.log(`\n| cut files called valid | ${SEQUELS.join(" | ")} | missed | next file lost |`);
  console.log(`|---|${"--:|".repeat(SEQUELS.length + 2)}`);
  for (const format of new Set(samples.map((sample) => sample.format))) {
    const own = samples.filter((sample) => sample.format === format);
    const scores = SEQUELS.map((sequel) => scoreCuts(own, sequel, samples));
    const totals = (["missed", "nextLost"] as const).map((key) => scores.reduce((sum, score) => sum + score[key], 0));
    const cells = scores.map(({ calledValid, cuts }) => `${calledValid} of ${cuts}`);
    console.log(`| ${[format, ...cells, ...totals].join(" | ")} |`);
  }
}

const size = sizeWithUnit(process.argv[2] ?? "1G");
const samples = healthySamples();
const folder = mkdtempSync(join(tmpdir(), "kt-bench-"));
try {
  const path = join(folder, "haystack.img");
  const planted = writeHaystack(path, size, samples);
  console.log(`## Carving ${size / 2 ** 20} MiB\n`);
  printAccuracy(planted, JSON.parse(node([COMMAND, path, "--list", "--json"])).hits);
  printSpeed(path, size);
} finally {
  rmSync(folder, { recursive: true });
}
printCuts(samples);
