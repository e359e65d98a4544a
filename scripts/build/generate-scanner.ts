import { readFileSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";

const SOURCE = "src/recover/carve/scanner.wat";

/** The carver's WebAssembly is a few hundred bytes, so it goes into the bundles as an array. */
export async function generateScanner(): Promise<void> {
  const module = (await loadWabt()).parseWat(SOURCE, readFileSync(SOURCE, "utf8"));
  module.validate();
  const { buffer } = module.toBinary({});
  writeFileSync("src/generated/scanner.ts", `export const SCANNER_WASM = new Uint8Array([${buffer.join(",")}]);\n`);
}
