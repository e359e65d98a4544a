// The built decode(), whole call, against the plain C decoders of decode/baseline.c.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { BINARY_FORMATS, benchFile, KINDS, LARGE, SCREEN } from "./decode/pictures.js";

const { decode, PixelPool }: typeof import("../src/index.js") = await import(
  pathToFileURL(resolve("dist/index.js")).href
);

const BUILD = "bench/build";
const ROUNDS = 3;
const SECONDS_A_ROUND = 0.15;

interface Case {
  title: string;
  path: string;
}

function allCases(): Case[] {
  const made = BINARY_FORMATS.flatMap((format) =>
    [SCREEN, LARGE].flatMap((size) =>
      KINDS.map((kind) => {
        const path = join(BUILD, `${format}-${kind}-${size.width}`);
        writeFileSync(path, benchFile(format, kind, size));
        return { title: `${kind} ${size.width}x${size.height}`, path };
      }),
    ),
  );
  const real = process.env.KT_REAL_FILES;
  const found = real
    ? readdirSync(real, { recursive: true, encoding: "utf8" }).filter((path) => /(^|\/)bench-/.test(path))
    : [];
  return [...made, ...found.sort().map((path) => ({ title: basename(path), path: join(real ?? "", path) }))];
}

/** CPU seconds a call, so that garbage collection on other threads counts too. */
function secondsOf(call: () => void): number {
  const start = process.cpuUsage();
  for (let calls = 4; ; calls += 4) {
    for (let repeat = 0; repeat < 4; repeat++) call();
    const { user, system } = process.cpuUsage(start);
    if (user + system >= SECONDS_A_ROUND * 1e6) return (user + system) / 1e6 / calls;
  }
}

function measure({ path }: Case, pool: InstanceType<typeof PixelPool>): Record<"c" | "fresh" | "pooled", number> {
  const bytes = readFileSync(path);
  const best = { c: Number.POSITIVE_INFINITY, fresh: Number.POSITIVE_INFINITY, pooled: Number.POSITIVE_INFINITY };
  const pooled = (): void => {
    pool.reset();
    decode(bytes, { pool });
  };
  for (let round = 0; round < ROUNDS; round++) {
    const printed = execFileSync(join(BUILD, "baseline"), [path, String(SECONDS_A_ROUND), join(BUILD, "pixels")]);
    best.c = Math.min(best.c, Number(printed));
    best.fresh = Math.min(
      best.fresh,
      secondsOf(() => decode(bytes)),
    );
    best.pooled = Math.min(best.pooled, secondsOf(pooled));
  }
  const { pixels, alpha = new Uint8Array(0) } = decode(bytes).images[0]!;
  const ours = Buffer.concat([new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength), alpha]);
  assert(ours.equals(readFileSync(join(BUILD, "pixels"))), `${path}: the baseline gives other pixels`);
  return best;
}

const geometricMean = (values: number[]): string =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length).toFixed(2);

mkdirSync(BUILD, { recursive: true });
execFileSync("gcc", ["-O2", "-o", join(BUILD, "baseline"), "bench/decode/baseline.c"], { stdio: "inherit" });
const pool = new PixelPool(16 << 20);
const cases = allCases().map((entry) => ({ ...entry, ...decode(readFileSync(entry.path)) }));
const wanted = process.argv.slice(2);

console.log(`Millions of pixels a CPU second, best of ${ROUNDS}. Target: at least 0.4 of C, as a geometric mean.\n`);
console.log("| format | picture | C | decode() | of C | with a pool | of C |\n|---|---|--:|--:|--:|--:|--:|");
for (const format of BINARY_FORMATS.filter((id) => wanted.length === 0 || wanted.includes(id))) {
  const ratios = cases
    .filter((entry) => entry.format === format)
    .map((entry) => {
      const { c, fresh, pooled } = measure(entry, pool);
      const rate = (seconds: number): string => (entry.images[0]!.pixels.length / seconds / 1e6).toFixed(0);
      const against = (seconds: number): string => `${rate(seconds)} | ${(c / seconds).toFixed(2)}`;
      console.log(`| ${format} | ${entry.title} | ${rate(c)} | ${against(fresh)} | ${against(pooled)} |`);
      return [c / fresh, c / pooled] as const;
    });
  const [fresh, pooled] = ([0, 1] as const).map((column) => geometricMean(ratios.map((ratio) => ratio[column])));
  console.log(`| **${format}** | **geometric mean** | | | **${fresh}** | | **${pooled}** |`);
}
