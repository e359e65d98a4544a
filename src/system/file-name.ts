import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";

/**
 * Names on old disks are often not UTF-8. As in Python, each stray byte 80..FF becomes the lone surrogate
 * U+DC80..U+DCFF, so a path stays a string and still names exactly one file.
 */
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const REPLACEMENT = "\ufffd";

const sequenceLength = (lead: number): number => (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

export function decodeFileName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = "";
  for (let at = 0; at < bytes.length; ) {
    const sequence = bytes.subarray(at, at + sequenceLength(bytes[at]!));
    const isCharacter = isUtf8(sequence);
    name += isCharacter ? sequence.toString() : String.fromCharCode(ESCAPE_BASE + bytes[at]!);
    at += isCharacter ? sequence.length : 1;
  }
  return name;
}

/** What to hand to `node:fs` for a path that may hold escaped bytes. */
export function systemPath(path: string): string | Buffer {
  if (!ESCAPED_BYTE.test(path)) return path;
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

/** `process.argv`, in which Node has replaced stray bytes for good, with those bytes escaped where Linux still has them. */
export function exactArguments(): string[] {
  const given = process.argv.slice(2);
  if (process.platform !== "linux" || !given.some((argument) => argument.includes(REPLACEMENT))) return process.argv;
  const raw = readFileSync("/proc/self/cmdline", "latin1").split("\0").slice(0, -1).slice(-given.length);
  return [...process.argv.slice(0, 2), ...raw.map((argument) => decodeFileName(Buffer.from(argument, "latin1")))];
}
