import type { Header } from "../header.js";
import { alphaStart, bodySize, hasAlphaMap } from "../layout.js";
import { CLEAR } from "../rows.js";
import type { CodeBook } from "./code-book.js";
import { codeAt, type Expanded, type Expansion, expandLzw } from "./expand.js";

export interface Stream {
  header: Header;
  book: CodeBook;
  /** From the first code to the end of the data, whatever the size field says. */
  codes: Uint8Array;
  /** Where the codes start in the block. */
  start: number;
}

/** One way to read a stream, and what came of it. */
export interface Reading extends Expanded {
  /** The bytes that the codes should make: the body, less an alpha map that follows them raw. */
  total: number;
  endBit: number;
  /** The body is complete, and the end code follows. */
  ended: boolean;
}

export const bytesFor = (bits: number): number => Math.ceil(bits / 8);

export function readCodes({ codes, book }: Stream, expansion: Expansion & { endBit: number }): Reading {
  const expanded = expandLzw(codes, book, expansion);
  const { total, endBit } = expansion;
  const { made, bit, width } = expanded;
  const ended = made === total && bit + width <= endBit && codeAt(codes, bit, width) === book.byteMap.length;
  return { ...expanded, total, endBit, ended };
}

/**
 * Whether a raw alpha map follows colours whose end code is missing or garbled. Where all codes have 8 bits, such a map
 * also reads as codes of one byte each, so the values decide.
 */
function isRawWithoutEnd(colors: Reading, whole: Reading, rawStart: number, raw: Uint8Array): boolean {
  if (colors.made !== colors.total) return false;
  const areAlphas = (): boolean => raw.length > 0 && raw.every((byte) => byte <= CLEAR);
  if (bytesFor(colors.bit) === rawStart) return whole.made !== whole.total || areAlphas();
  return !colors.ended && bytesFor(colors.bit + colors.width) === rawStart && areAlphas();
}

/**
 * Works out, by counting alone, what a stream should make and where its codes end. An end code in the right place
 * is believed over the size field.
 */
export function surveyStream(stream: Stream): Reading {
  const { header, codes, start } = stream;
  const total = bodySize(header);
  const whole = readCodes(stream, { total, endBit: codes.length * 8 });
  if (whole.ended) return whole;
  const declared = Math.max(0, header.declaredEnd - start);
  if (hasAlphaMap(header)) {
    const colors = readCodes(stream, { total: alphaStart(header), endBit: codes.length * 8 });
    const rawStart = declared - header.width * header.height;
    if (isRawWithoutEnd(colors, whole, rawStart, codes.subarray(rawStart, declared)))
      return readCodes(stream, { total: colors.total, endBit: rawStart * 8 });
    if (colors.ended) return colors;
  }
  return declared < codes.length ? readCodes(stream, { total, endBit: declared * 8 }) : whole;
}
