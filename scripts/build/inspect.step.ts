import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { bundle, commandOptions } from "./bundle.js";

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

/** Builds kt-inspect as one plain script, its launcher, and the code cache that the launcher looks for. */
export async function run(): Promise<void> {
  await bundle({
    ...commandOptions,
    entryPoints: ["src/cli/kt-inspect.ts"],
    outfile: "dist/inspect-script.js",
    format: "cjs",
    minifyWhitespace: true,
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: '(function (require, moduleUrl) { "use strict";' },
    footer: { js: "})" },
    supported: { "dynamic-import": false },
  });
  await bundle({ entryPoints: ["src/cli/inspect/launch.ts"], outfile: "dist/kt-inspect.js", platform: "node" });
  chmodSync("dist/kt-inspect.js", 0o755);
  const env = { ...process.env, KT_WRITE_CODE_CACHE: "1" };
  const { stderr } = spawnSync(process.execPath, ["dist/kt-inspect.js", ...WARM_UP], { env, encoding: "utf8" });
  if (stderr) throw new Error(`kt-inspect failed on its samples: ${stderr}`);
}
