// kt-validate as a whole process: hostile files, ten times the files, and two jobs against one.
// Name parts to run only those: hostile, scaling, jobs.
import { linkSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { grouped } from "../src/core/wording.js";
import { markdownTable } from "../src/report/markdown.js";
import { soundSamples } from "./detection/samples.js";
import { HOSTILE_FILES } from "./validate/hostile.js";
import { type Cost, measure } from "./validate/measure.js";

const SMALL_FILE = 4096;
const FILES_A_FOLDER = 500;
const COST_COLUMNS = ["time", "CPU time", "peak memory"];

const scratch = mkdtempSync(join(tmpdir(), "kt-bench-"));

const cells = ({ seconds, cpuSeconds, megabytes }: Cost): string[] => [
  `${seconds.toFixed(2)} s`,
  `${cpuSeconds.toFixed(2)} s`,
  `${megabytes.toFixed(0)} MB`,
];

const ratios = (a: Cost, b: Cost): string[] =>
  (["seconds", "cpuSeconds", "megabytes"] as const).map((key) => `${(a[key] / b[key]).toFixed(2)}x`);

/** The samples over and over, as hard links; every fifth is cut in half. */
function folderOf(count: number, samples: readonly Uint8Array[]): string {
  const folder = mkdtempSync(join(scratch, "files-"));
  const path = (index: number): string => join(folder, `${Math.floor(index / FILES_A_FOLDER)}`, `${index}`);
  for (let index = 0; index < count; index++) {
    if (index % FILES_A_FOLDER === 0) mkdirSync(join(path(index), ".."));
    const bytes = samples[index];
    if (bytes) writeFileSync(path(index), index % 5 === 0 ? bytes.subarray(0, bytes.length >> 1) : bytes);
    else linkSync(path(index % samples.length), path(index));
  }
  return folder;
}

function hostile(): void {
  const path = join(scratch, "hostile");
  const rows = Object.entries(HOSTILE_FILES).map(([name, make]) => {
    const bytes = make();
    writeFileSync(path, bytes);
    const cost = measure([path]);
    return [name, grouped(bytes.length), `${cost.status}`, ...cells(cost)];
  });
  console.log("Target: 2 s and 256 MB each.\n");
  console.log(markdownTable(["hostile file", "bytes", "exit code", ...COST_COLUMNS], rows));
}

function scaling(): void {
  const small = soundSamples().flatMap(({ bytes }) => (bytes.length <= SMALL_FILE ? [bytes] : []));
  const [few, many] = [5000, 50_000].map((count) => measure([folderOf(count, small), "--json", "--jobs", "1"]));
  console.log("Target: at most 11 times the time, with memory nearly flat.\n");
  const rows = [
    ["5,000", ...cells(few!)],
    ["50,000", ...cells(many!)],
    ["ratio", ...ratios(many!, few!)],
  ];
  console.log(markdownTable(["small files, 1 job", ...COST_COLUMNS], rows));
}

function jobs(): void {
  const folder = folderOf(
    10_000,
    soundSamples().map(({ bytes }) => bytes),
  );
  const [one, two] = ["1", "2"].map((count) => measure([folder, "--json", "--jobs", count]));
  console.log("Target: 2 jobs at least 1.6 times as fast as 1. It needs two idle processors.\n");
  const rows = [
    ["1 job", ...cells(one!)],
    ["2 jobs", ...cells(two!)],
    ["1 over 2", ...ratios(one!, two!)],
  ];
  console.log(markdownTable(["10,000 mixed files", ...COST_COLUMNS], rows));
}

try {
  const named = process.argv.slice(2);
  for (const part of [hostile, scaling, jobs]) if (named.length === 0 || named.includes(part.name)) part();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
