// Usage: npx tsx bench/repair.bench.ts [rounds, 2 by default]. Needs a build.
// The 640x480 pictures come from corpus/ and from the folder that KT_REAL_FILES names. Each is also converted to LZW.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { Random } from "../fuzz/random.js";
import { STREAM_FAULTS, withStreamFaults } from "../scripts/reports/recovery/faults.js";
import { asLzw, findSamples, type Sample } from "../scripts/reports/recovery/samples.js";
import { markdownTable } from "../src/report/markdown.js";

/** Each file is repaired this often and its best time kept, since other work on the machine only ever adds. */
const REPEATS = 2;

const rounds = Number(process.argv[2] ?? 2);
const folder = mkdtempSync(join(tmpdir(), "kt-bench-"));

function seconds(...args: string[]): number {
  const times = Array.from({ length: REPEATS }, () => {
    const started = performance.now();
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (status === null || status > 1) throw new Error(`${args.join(" ")}: ${stderr}`);
    return (performance.now() - started) / 1000;
  });
  return Math.min(...times);
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

function rowOf(sample: Sample): string[] {
  const random = new Random(sample.bytes.length);
  const [input, output] = ["in", "out"].map((name) => join(folder, name + extname(sample.name))) as [string, string];
  const trials = Array.from({ length: rounds }, () => STREAM_FAULTS)
    .flat()
    .map((fault) => {
      writeFileSync(input, withStreamFaults(sample, [fault], random));
      return { fault, time: seconds("dist/kt-repair.cjs", input, "-o", output, "--force"), start: seconds("-e", "0") };
    });
  const slowest = trials.reduce((a, b) => (b.time > a.time ? b : a));
  return [
    sample.name,
    median(trials.map(({ time }) => time)).toFixed(2),
    `${slowest.time.toFixed(2)} (${slowest.fault.name})`,
    median(trials.map(({ time, start }) => time / start)).toFixed(1),
  ];
}

try {
  const real = process.env.KT_REAL_FILES;
  const samples = findSamples(real ? ["corpus", real] : ["corpus"]).filter(
    ({ image }) => image.width === 640 && image.height === 480,
  );
  console.log(`## kt-repair as a process: 640x480, ${rounds * STREAM_FAULTS.length} single faults a picture\n`);
  console.log(
    samples.length === 0
      ? "No such picture was found; set KT_REAL_FILES to a folder that has some."
      : markdownTable(
          ["picture", "median, s", "slowest, s", "median against node -e 0"],
          [...samples, ...samples.map(asLzw)].map(rowOf),
        ),
  );
} finally {
  rmSync(folder, { recursive: true });
}
