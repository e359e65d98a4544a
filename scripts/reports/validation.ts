// reports/validation.*: kt-validate on a folder like one that a recovery tool leaves.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { copiedAsText } from "../../corpus/recipes/evidence.recipes.js";
import { lighthouse, lighthouse565 } from "../../corpus/recipes/pictures.js";
import { patched, spliced } from "../../corpus/recipes/recipe.js";
import { asciiBytes, concatBytes } from "../../src/core/bytes.js";
import { encode } from "../../src/formats/encode/encode.js";
import { SECTOR } from "../../src/formats/evidence/sectors.js";
import { decode } from "../../src/formats/read.js";

const sample = (path: string): Uint8Array => readFileSync(join("corpus", path));

const pkm = encode(lighthouse(192, 144), "pkm");
const pms = encode(lighthouse565(160, 120), "pms16");
const icon = encode(lighthouse565(64, 64), "garmin-bitmap", { compress: false, lossy: true });

const FILES: Record<string, Uint8Array> = {
  "FILE0001.CHK": pkm,
  "FILE0002.CHK": pkm.subarray(0, 12 * SECTOR),
  "FILE0003.CHK": concatBytes([pkm.subarray(0, 16 * SECTOR), new Uint8Array(32 * SECTOR)]),
  "FILE0004.CHK": asciiBytes("Remember to buy floppies.\r\n"),
  "art/PHARE.PKM": sample("pkm/lighthouse.pkm"),
  "art/phare (copy).pms": encode(decode(pkm).images[0]!, "pms8"),
  "art/uploaded.pkm": copiedAsText(pkm),
  "game/demoGA.ald": sample("ald/demoGA.ald"),
  "game/灯台.pms": pms,
  "game/title.pms": spliced(pms, pms.length >> 1, 3),
  "watch/icon.mcb": icon,
  "watch/icon-old.mcb": patched(icon, 5 * SECTOR, new Uint8Array(SECTOR)),
  "watch/logo.pmap": encode(lighthouse(32, 24), "pmap"),
};

const folder = mkdtempSync(join(tmpdir(), "kt-report-"));
try {
  for (const [name, bytes] of Object.entries(FILES)) {
    mkdirSync(join(folder, "recovered", name, ".."), { recursive: true });
    writeFileSync(join(folder, "recovered", name), bytes);
  }
  const reports = ["html", "md", "json"].flatMap((kind) => ["--report", resolve(`reports/validation.${kind}`)]);
  const command = [resolve("dist/kt-validate.js"), "recovered", "--force", ...reports];
  const { status } = spawnSync(process.execPath, command, { cwd: folder, stdio: "inherit" });
  if (status !== 1) throw new Error(`kt-validate exited with ${status}; the damaged files should give 1`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
