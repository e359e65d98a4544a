import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { FormatId } from "../../src/core/format.js";
import { decode } from "../../src/formats/read.js";
import { carvedFormats } from "../../src/recover/carve/carver.js";

export interface Sample {
  path: string;
  format: FormatId;
  bytes: Uint8Array;
}

const CORPUS = fileURLToPath(new URL("../../corpus", import.meta.url));

/** Bytes after a picture's end cannot be told from those around the file, so only the picture itself is planted. */
function withoutTrailer(bytes: Uint8Array, findings: readonly { code: string; offset: number }[]): Uint8Array {
  return bytes.subarray(0, findings.find(({ code }) => code.endsWith(".trailing-data"))?.offset);
}

function sampleAt(path: string): Sample[] {
  const bytes = new Uint8Array(readFileSync(path));
  const { format, verdict, findings, images } = decode(bytes);
  const hasSignature = !images[0]?.description.includes("System 2");
  if (verdict !== "valid" || !hasSignature || !carvedFormats.some(({ id }) => id === format)) return [];
  return [{ path, format: format!, bytes: withoutTrailer(bytes, findings) }];
}

/** The healthy files of the corpus and of KT_REAL_FILES, without the minimal ones that show a single finding. */
export function healthySamples(): Sample[] {
  return [CORPUS, process.env.KT_REAL_FILES ?? []].flat().flatMap((root) =>
    readdirSync(root, { recursive: true, encoding: "utf8" })
      .filter((name) => !/(^|\/)(findings|regressions)\//.test(name))
      .sort()
      .map((name) => join(root, name))
      .filter((path) => statSync(path).isFile())
      .flatMap(sampleAt),
  );
}
