import { asciiBytes, fromHex, startsWith } from "../../core/bytes.js";
import { isTextByte } from "../../core/disk-bytes.js";
import { endOf, type Span } from "../../core/node.js";
import { plural } from "../../core/wording.js";
import type { Clue } from "./clue.js";
import { evidenceFindings } from "./findings.js";
import { SECTOR, sectorAtOrAfter } from "./sectors.js";

/** At least four bytes each, so that one turns up by chance less than once in 100 GB of noise. */
const SIGNATURES: readonly (readonly [string, Uint8Array])[] = [
  ["a PNG", fromHex("89 50 4E 47")],
  ["a JPEG", fromHex("FF D8 FF E0 00")],
  ["a JPEG", fromHex("FF D8 FF E1")],
  ["a GIF", asciiBytes("GIF8")],
  ["a PDF", asciiBytes("%PDF")],
  ["a ZIP archive", fromHex("50 4B 03 04")],
  ["a RIFF file", asciiBytes("RIFF")],
  ["an IFF file", asciiBytes("FORM\0")],
  ["a program", fromHex("7F 45 4C 46")],
  ["a program", fromHex("4D 5A 90 00")],
  ["an Office document", fromHex("D0 CF 11 E0")],
  ["a PKM", asciiBytes("PKM\0")],
  ["a PMS", fromHex("50 4D 01 00 30 00")],
  ["a PMS", fromHex("50 4D 02 00 40 00")],
  ["a Garmin bitmap", fromHex("0C 11 EE 5E")],
];

const SIGNATURE_STARTS = new Set(SIGNATURES.map(([, signature]) => signature[0]! | (signature[1]! << 8)));

const SHORTEST_TEXT = 64;
const FEWEST_LETTERS = 12;
/** One byte in this many, at least, is a space between two words. */
const WORD_GAPS = 32;

const isLetter = (byte = 0): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

/** A quick test that nearly every sector of a picture fails within a few bytes. */
function startsWithWords(file: Uint8Array, offset: number): boolean {
  let hasGap = false;
  for (let at = offset; at < offset + SHORTEST_TEXT; at++) {
    if (!isTextByte(file[at] ?? 0)) return false;
    hasGap ||= file[at]! <= 0x20;
  }
  return hasGap;
}

/** Pixel values may all be printable too, but then they hardly fall into words. */
function isText(bytes: Uint8Array): boolean {
  if (bytes.length < SHORTEST_TEXT || !bytes.every(isTextByte)) return false;
  const gaps = bytes.filter((byte, at) => byte === 0x20 && isLetter(bytes[at + 1]) && isLetter(bytes[at + 2])).length;
  return gaps * WORD_GAPS >= bytes.length && new Set(bytes.filter(isLetter)).size >= FEWEST_LETTERS;
}

/** Sectors inside a stream or a palette that start like another file, or hold text while the bytes before them do not. */
export function foreignSectors(file: Uint8Array, part: Span, title = "the pixel data"): Clue[] {
  const clues: Clue[] = [];
  const limit = endOf(part);
  const sectorAt = (offset: number): Uint8Array => file.subarray(offset, Math.min(offset + SECTOR, limit));
  for (let offset = sectorAtOrAfter(part.offset); offset < limit; offset += SECTOR) {
    const mayBeSigned = SIGNATURE_STARTS.has(file[offset]! | (file[offset + 1]! << 8));
    if (!mayBeSigned && !startsWithWords(file, offset)) continue;
    const kind = evidenceFindings.foreignData;
    const signed = SIGNATURES.find(([, signature]) => startsWith(file, signature, offset));
    if (signed) {
      const seen = `the signature of ${signed[0]} stands on a sector boundary inside ${title}`;
      clues.push({ kind, offset, length: sectorAt(offset).length, seen, isDecisive: true });
    } else if (isText(sectorAt(offset)) && !file.subarray(offset - SHORTEST_TEXT, offset).every(isTextByte)) {
      let length = 0;
      while (isText(sectorAt(offset + length))) length += sectorAt(offset + length).length;
      const seen = `${plural(length, "byte")} of text start on a sector boundary inside ${title}`;
      clues.push({ kind, offset, length, seen, isDecisive: true });
    }
  }
  return clues;
}
