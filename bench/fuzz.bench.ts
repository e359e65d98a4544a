// Usage: npx tsx bench/fuzz.bench.ts [runs a sitting, 50000 by default]. Needs a build.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { grouped } from "../src/core/wording.js";
import { markdownTable } from "../src/report/markdown.js";

const runs = Number(process.argv[2] ?? 50_000);
const SETUPS = {
  "all layers": [],
  "without feedback": ["--without", "feedback"],
  "bytes alone": ["--without", "fields,packets,generation,feedback"],
};

/** Start-up and the compiler's warm-up are included, so a longer campaign is faster. */
function runsASecond(flags: readonly string[]): number {
  const out = mkdtempSync(join(tmpdir(), "kt-bench-"));
  try {
    const args = [
      "dist/kt-fuzz.js",
      "--seed",
      "1",
      "--jobs",
      "1",
      "--runs",
      String(runs),
      "--out",
      out,
      "--json",
      ...flags,
    ];
    return (
      runs /
      JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }))
        .seconds
    );
  } finally {
    rmSync(out, { recursive: true });
  }
}

const rates = Object.entries(SETUPS).map(([name, flags]) => ({ name, rate: runsASecond(flags) }));
console.log(`## Fuzzing: ${grouped(runs)} runs on the bundled corpus, one job, all oracles\n`);
console.log(
  markdownTable(
    ["mutation", "runs a second", "against all layers"],
    rates.map(({ name, rate }) => [name, grouped(Math.round(rate)), (rate / rates[0]!.rate).toFixed(2)]),
  ),
);
