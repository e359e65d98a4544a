// Whole processes: how long kt-inspect takes beside bare Node, and how each command grows with ten times the input.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { spliced } from "../corpus/recipes/recipe.js";
import { BINARY_FORMATS, benchFile, KINDS, LARGE, SCREEN } from "./decode/pictures.js";

const START_ROUNDS = 15;
const GROWTH_ROUNDS = 3;
const folder = mkdtempSync(join(tmpdir(), "kt-bench-"));
/** Loading extra certificates slows every Node down, which would flatter the ratios. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function save(name: string, data: Uint8Array | string): string {
  writeFileSync(join(folder, name), data);
  return join(folder, name);
}

function millisecondsOf(args: readonly string[]): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, env, maxBuffer: 2 ** 30 });
  if (status !== 0 && status !== 1) throw new Error(`${args.join(" ")}: ${stderr}`);
  return performance.now() - start;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1]!;
const { bin } = JSON.parse(readFileSync("package.json", "utf8"));
const script = (command: string): string => resolve(bin[command]);

function startUp(): void {
  console.log(`kt-inspect on a 640x480 file against \`node -e 0\`, median of ${START_ROUNDS}. Target: at most 2.5.\n`);
  console.log(`| format | ${KINDS.join(" | ")} |\n|---|--:|--:|--:|`);
  for (const format of [...BINARY_FORMATS, "pmap"] as const) {
    const ratios = KINDS.map((kind) => {
      const args = [script("kt-inspect"), save("picture", benchFile(format, kind, SCREEN))];
      return median(Array.from({ length: START_ROUNDS }, () => millisecondsOf(args) / millisecondsOf(["-e", "0"])));
    });
    console.log(`| ${format} | ${ratios.map((ratio) => ratio.toFixed(2)).join(" | ")} |`);
  }
}

/** Each command's arguments for an input of some size. */
function jobsFor(size: typeof SCREEN, scale: number): Record<string, string[]> {
  const bytes = benchFile("pms8", "dithered", size);
  const picture = save("picture.pms", bytes);
  const damaged = save("damaged.pms", spliced(bytes, bytes.length >> 1, 512));
  const piece = Buffer.concat([benchFile("pkm", "noisy", SCREEN), new Uint8Array(700_000)]);
  const disk = save("disk.img", Buffer.concat(new Array(30 * scale).fill(piece)));
  return {
    "kt-inspect": [picture],
    "kt-inspect --packets --json": [picture],
    "kt-validate": [picture],
    "kt-convert": [picture, "-o", "out.png", "--force"],
    "kt-repair": [damaged, "-o", "out.pms", "--force"],
    "kt-carve --list": [disk],
    "kt-fuzz --jobs 1 --seed 1": ["--runs", String(2000 * scale), "--out", "fuzz"],
  };
}

function measureJobs(size: typeof SCREEN, scale: number): Map<string, { milliseconds: number; megabytes: number }> {
  const peaks = join(folder, "peaks");
  // On Linux, `maxRSS` starts at the size of the parent, which here holds the large pictures.
  const meter = save(
    "meter.cjs",
    `const fs = require("fs");
    const peak = () => process.platform === "linux"
      ? fs.readFileSync("/proc/self/status", "utf8").match(/VmHWM:\\s*(\\d+)/)[1]
      : process.resourceUsage().maxRSS;
    process.on("exit", () => fs.appendFileSync(${JSON.stringify(peaks)}, peak() + " "));`,
  );
  const measured = Object.entries(jobsFor(size, scale)).map(([title, rest]) => {
    const [command = "", ...flags] = title.split(" ");
    const times = Array.from({ length: GROWTH_ROUNDS }, () => {
      for (const leftover of [peaks, join(folder, "fuzz")]) rmSync(leftover, { recursive: true, force: true });
      return millisecondsOf(["--require", meter, script(command), ...flags, ...rest]);
    });
    const megabytes = Math.max(...readFileSync(peaks, "utf8").split(" ").map(Number)) / 1024;
    return [title, { milliseconds: median(times), megabytes }] as const;
  });
  return new Map(measured);
}

function growth(): void {
  console.log(
    "\nTen times the pixels, disk or runs. Targets: at most 12 times the time and 10 times the peak memory.\n",
  );
  console.log("| command | time | times as long | peak memory | times as much |\n|---|--:|--:|--:|--:|");
  const [small, large] = [measureJobs(SCREEN, 1), measureJobs(LARGE, 10)];
  for (const [title, before] of small) {
    const after = large.get(title)!;
    const cells = (unit: string, key: keyof typeof before): string =>
      `${before[key].toFixed(0)} to ${after[key].toFixed(0)} ${unit} | ${(after[key] / before[key]).toFixed(1)}`;
    console.log(`| \`${title}\` | ${cells("ms", "milliseconds")} | ${cells("MB", "megabytes")} |`);
  }
}

try {
  const [only] = process.argv.slice(2);
  if (only !== "growth") startUp();
  if (only !== "start") growth();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
