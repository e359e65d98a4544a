// The built decode(), whole call, against the plain C decoders of decode/baseline.c.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { decode } from "../src/index.js";
import { BINARY_FORMATS, type BinaryFormat, benchFile, KINDS, LARGE, SCREEN } from "./decode/pictures.js";

const BUILD = "bench/build";
const SECONDS = 0.3;

interface Case {
  title: string;
  path: string;
}

function allCases(formats: readonly BinaryFormat[]): Case[] {
  const made = formats.flatMap((format) =>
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

/** Each side runs in a process of its own, prints the CPU seconds of one call, and saves its pixels. */
function measure({ path }: Case): Record<"c" | "fresh" | "pooled", number> {
  const pixels = new Set<string>();
  const secondsOf = (command: string, ...args: string[]): number => {
    const printed = execFileSync(command, [...args, path, String(SECONDS), join(BUILD, "pixels")]);
    pixels.add(readFileSync(join(BUILD, "pixels"), "latin1"));
    return Number(printed);
  };
  const c = secondsOf(join(BUILD, "baseline"));
  const [fresh = 0, pooled = 0] = ["fresh", "pooled"].map((mode) =>
    secondsOf(process.execPath, join(BUILD, "time-decode.mjs"), mode),
  );
  assert.equal(pixels.size, 1, `${path}: the baseline gives other pixels`);
  return { c, fresh, pooled };
}

const geometricMean = (values: number[]): string =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length).toFixed(2);

mkdirSync(BUILD, { recursive: true });
execFileSync("gcc", ["-O2", "-o", join(BUILD, "baseline"), "bench/decode/baseline.c"], { stdio: "inherit" });
buildSync({ entryPoints: ["bench/decode/time-decode.ts"], outfile: join(BUILD, "time-decode.mjs") });
const formats = BINARY_FORMATS.filter((id) => process.argv.length === 2 || process.argv.includes(id));
const cases = allCases(formats).map((entry) => ({ ...entry, ...decode(readFileSync(entry.path)) }));

console.log("Millions of pixels a CPU second. Target: at least 0.4 of C, as a geometric mean.\n");
console.log("| format | picture | C | decode() | of C | with a pool | of C |\n|---|---|--:|--:|--:|--:|--:|");
for (const format of formats) {
  const ratios = cases
    .filter((entry) => entry.format === format)
    .map((entry) => {
      const { c, fresh, pooled } = measure(entry);
      const rate = (seconds: number): string => (entry.images[0]!.pixels.length / seconds / 1e6).toFixed(0);
      const against = (seconds: number): string => `${rate(seconds)} | ${(c / seconds).toFixed(2)}`;
      console.log(`| ${format} | ${entry.title} | ${rate(c)} | ${against(fresh)} | ${against(pooled)} |`);
      return [c / fresh, c / pooled] as const;
    });
  const [fresh, pooled] = ([0, 1] as const).map((column) => geometricMean(ratios.map((ratio) => ratio[column])));
  console.log(`| **${format}** | **geometric mean** | | | **${fresh}** | | **${pooled}** |`);
}
