// decode() on large maps against the obvious JavaScript, which for the JSON form is JSON.parse.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CASES } from "./pmap/cases.js";
import type { Measurement } from "./pmap/step.js";

const STEP = fileURLToPath(new URL("pmap/step.ts", import.meta.url));

const runStep = (step: "write" | "measure", number: number, path: string): string =>
  execFileSync(process.execPath, ["--import", "tsx", STEP, step, String(number), path], { encoding: "utf8" });

console.log("CPU time, best of 3. Peak memory is the growth of the process, the file included.");
console.log("Targets for the text form: at least 5 times the baseline's speed, and memory under 3 times the file.\n");
console.log("| map | file | decode() | baseline | speed | peak memory |\n|---|--:|--:|--:|--:|--:|");
const folder = mkdtempSync(join(tmpdir(), "kt-bench-"));
try {
  for (const [number, { title }] of CASES.entries()) {
    const path = join(folder, "map.pmap");
    runStep("write", number, path);
    const { size, peakBytes, milliseconds, baselineMilliseconds }: Measurement = JSON.parse(
      runStep("measure", number, path),
    );
    const cells = [
      title,
      `${(size / 1e6).toFixed(1)} MB`,
      `${milliseconds.toFixed(0)} ms`,
      `${baselineMilliseconds.toFixed(0)} ms`,
      `${(baselineMilliseconds / milliseconds).toFixed(1)}x`,
      `${(peakBytes / size).toFixed(2)}x the file`,
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
