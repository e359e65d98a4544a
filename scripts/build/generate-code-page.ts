import { writeFileSync } from "node:fs";
import iconv from "iconv-lite";

/** TextDecoder has no CP437, and iconv-lite itself needs Node's Buffer, so its table is taken at build time. */
export function generateCodePage(): void {
  const characters = iconv.decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), "cp437");
  writeFileSync("src/generated/cp437.ts", `export const CP437 = ${JSON.stringify(characters)};\n`);
}
