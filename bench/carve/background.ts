// What lies between the files on a disk.
import { createCipheriv, createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { asciiBytes, fromHex } from "../../src/core/bytes.js";

export const KINDS = ["noise", "zeros", "text", "code"] as const;
export type Kind = (typeof KINDS)[number];

const BARE_SIGNATURES = [
  asciiBytes("PM"),
  asciiBytes("PKM"),
  asciiBytes("PKM\0"),
  asciiBytes("PKM 10"),
  fromHex("50 4D 01 00 30 00 08"),
  fromHex("50 4D 02 00 40 00 10"),
  fromHex("0C 11 EE 5E"),
  asciiBytes("3\n#FF0000 2"),
];

const textSource = (): Uint8Array => {
  const folder = fileURLToPath(new URL("../../node_modules/@types/node", import.meta.url));
  const names = readdirSync(folder).filter((name) => name.endsWith(".d.ts"));
  return Buffer.concat(names.sort().map((name) => readFileSync(join(folder, name))));
};

/** The same seed gives the same bytes, given the same Node: its program is the code, and its declarations the text. */
export class Background {
  private static readonly sources: Partial<Record<Kind, Uint8Array>> = {};
  private readonly cipher: ReturnType<typeof createCipheriv>;

  constructor(seed: number) {
    this.cipher = createCipheriv("aes-256-ctr", createHash("sha256").update(String(seed)).digest(), new Uint8Array(16));
  }

  below(limit: number): number {
    return this.cipher.update(new Uint8Array(6)).readUIntLE(0, 6) % limit;
  }

  bytes(kind: Kind, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    if (kind === "noise") bytes.set(this.cipher.update(bytes));
    if (kind === "noise" || kind === "zeros") return bytes;
    Background.sources[kind] ??= kind === "text" ? textSource() : readFileSync(process.execPath);
    const source = Background.sources[kind];
    for (let at = 0; at < length; ) {
      const start = this.below(source.length);
      const piece = source.subarray(start, start + length - at);
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes;
  }

  /** With a signature that no file follows about every `spacing` bytes. */
  strewn(kind: Kind, length: number, spacing: number): Uint8Array {
    const bytes = this.bytes(kind, length);
    for (let at = this.below(spacing); at + 16 < length; at += 16 + this.below(2 * spacing)) {
      bytes.set(BARE_SIGNATURES[this.below(BARE_SIGNATURES.length)]!, at);
    }
    return bytes;
  }
}
