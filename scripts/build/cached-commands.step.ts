import { spawnSync } from "node:child_process";
import { chmodSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Plugin } from "esbuild";
import * as fflate from "fflate";
import { bundle, commandOptions } from "./bundle.js";

/** fflate fills its tables as it loads, which takes a tenth of a short run, and most runs never inflate anything. */
const loadFflateLate: Plugin = {
  name: "load-fflate-late",
  setup(plugin) {
    const contents = `for (const name of ${JSON.stringify(Object.keys(fflate))})
      Object.defineProperty(module.exports, name, { enumerable: true, get: () => require("fflate")[name] });`;
    plugin.onResolve({ filter: /^fflate$/ }, ({ path, namespace }) =>
      namespace === "late" ? undefined : { path, namespace: "late" },
    );
    plugin.onLoad({ filter: /./, namespace: "late" }, () => ({ contents, resolveDir: "." }));
  },
};

/** Only functions that have run are in the cache, so the warm-up shows a file of each format. */
const WARM_UP = [
  "corpus/pkm/lighthouse.pkm",
  "corpus/pms/lighthouse.pms",
  "corpus/pms/lighthouse-alpha.pms",
  "corpus/pms/findings/cut-in-stream.pms",
  "corpus/ald/demoGA.ald",
  "corpus/garmin/lighthouse-lzw.mcb",
  "corpus/pmap/lighthouse.pmap",
];

const REPAIR_WARM_UP = [
  "corpus/repair/damaged/lost-byte.pms",
  "corpus/repair/damaged/lost-sector.pkm",
  "corpus/garmin/findings/shifted.mcb",
  "corpus/garmin/findings/lzw-bad-code.mcb",
];

/** Builds a command as one plain script, its launcher, and the code cache that the launcher looks for. */
async function buildCached(command: string, warmUp: readonly string[], input?: Uint8Array): Promise<void> {
  await bundle({
    ...commandOptions,
    entryPoints: [`src/cli/kt-${command}.ts`],
    outfile: `dist/${command}-script.js`,
    plugins: [...(commandOptions.plugins ?? []), loadFflateLate],
    format: "cjs",
    minifyWhitespace: true,
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: '(function (require, moduleUrl) { "use strict";' },
    footer: { js: "})" },
    supported: { "dynamic-import": false },
  });
  const launcher = `dist/kt-${command}.cjs`;
  const define = { COMMAND: JSON.stringify(command) };
  await bundle({
    entryPoints: ["src/cli/shared/launch.ts"],
    outfile: launcher,
    platform: "node",
    format: "cjs",
    define,
  });
  chmodSync(launcher, 0o755);
  const env = { ...process.env, KT_WRITE_CODE_CACHE: "1" };
  const { stderr } = spawnSync(process.execPath, [launcher, ...warmUp], { env, input, encoding: "utf8" });
  if (stderr) throw new Error(`kt-${command} failed on its samples: ${stderr}`);
}

export async function run(): Promise<void> {
  await buildCached("inspect", WARM_UP);
  // Each is followed by text, which the carver has to tell from the picture.
  const disk = [...WARM_UP, "corpus/garmin/lighthouse.mcb"].flatMap((path) => [path, "README.md"]);
  await buildCached("carve", ["-", "--list"], Buffer.concat(disk.map((path) => readFileSync(path))));
  const repaired = mkdtempSync(join(tmpdir(), "kt-build-"));
  try {
    await buildCached("repair", [...REPAIR_WARM_UP, "-o", repaired]);
  } finally {
    rmSync(repaired, { recursive: true });
  }
}
