// Usage: npx tsx scripts/reports/fuzz.ts --full [--runs N] [--shards N] [--time T]. Needs a build.
// The shards work in bench/build/campaign/ and resume, so it can be stopped and started again.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { deflateSync } from "node:zlib";
import { asciiBytes, concatBytes, fromHex } from "../../src/core/bytes.js";
import { writeOutput } from "../../src/system/output-file.js";

const FOLDER = "bench/build/campaign";
const RUNS_A_SPEC = "20000";

/** src/formats/user-spec runs only under --ksy, so each example spec gets a short campaign of its own. */
const SPEC_SAMPLES = {
  wav: fromHex(
    "52494646 46000000 57415645 666D7420 10000000 0100 0100 401F0000 401F0000 0100 0800" +
      `64733634 18000000 ${"01".repeat(24)} 64617461 02000000 8081`,
  ),
  tiff: fromHex("4D4D 002A 00000008 0001 010E 0002 00000005 0000001A 00000000 7465787400"),
  swf: concatBytes([asciiBytes("CWS"), [6, 0, 0, 0, 0], deflateSync(fromHex("08 00 000C 0100 4000 0000"))]),
};

const { values } = parseArgs({
  options: {
    full: { type: "boolean" },
    runs: { type: "string", default: "10000000" },
    shards: { type: "string", default: String(availableParallelism()) },
    time: { type: "string", default: "24h" },
  },
});

async function fuzz(...args: string[]): Promise<void> {
  const [code] = await once(
    spawn(process.execPath, ["dist/kt-fuzz.js", ...args], { stdio: ["ignore", "ignore", "inherit"] }),
    "exit",
  );
  if (code !== 0) process.exitCode = code;
}

async function shard(name: string, ...args: string[]): Promise<string> {
  await fuzz(...args, "--seed", "1", "--jobs", "1", "--timeout", "20", "--out", `${FOLDER}/${name}`);
  return `${FOLDER}/${name}`;
}

async function campaign(): Promise<void> {
  const folders: string[] = [];
  for (const [name, bytes] of Object.entries(SPEC_SAMPLES)) {
    writeOutput(`${FOLDER}/sample.${name}`, bytes, { force: true });
    folders.push(await shard(name, `${FOLDER}/sample.${name}`, "--ksy", `examples/${name}.ksy`, "--runs", RUNS_A_SPEC));
  }
  const count = Number(values.shards);
  const runs = String(Math.ceil(Number(values.runs) / count));
  const shards = Array.from({ length: count }, (_, at) =>
    shard(`shard-${at + 1}`, "--shard", `${at + 1}/${count}`, "--runs", runs, "--time", values.time),
  );
  folders.unshift(...(await Promise.all(shards)));
  rmSync(`${FOLDER}/all`, { recursive: true, force: true });
  await fuzz("merge", ...folders, "--out", `${FOLDER}/all`);
  for (const kind of ["md", "json"]) copyFileSync(`${FOLDER}/all/report.${kind}`, `reports/fuzz.${kind}`);
}

if (values.full) await campaign();
else console.log("reports/fuzz.md takes 10 million runs: npx tsx scripts/reports/fuzz.ts --full");
