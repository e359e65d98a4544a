import { asciiBytes } from "../../../core/bytes.js";
import type { Carving } from "../../../core/carving.js";
import { Char, isDigit } from "../characters.js";
import { countsBefore, digitsStart } from "./edges.js";
import { lineAfter, readPairs } from "./lines.js";
import { firstLineEnd, trial } from "./trial.js";

const DIGITS = asciiBytes("0123456789");
const HEX_DIGITS = asciiBytes("0123456789ABCDEFabcdef");

/** Every later line of a map has the signature too, but there the digits before it end a position or a count of 0. */
function isInsideMap(bytes: Uint8Array, end: number): boolean {
  const semicolon = digitsStart(bytes, end) - 1;
  if (bytes[semicolon] !== Char.semicolon || !isDigit(bytes[semicolon - 1] ?? 0)) return false;
  return bytes[digitsStart(bytes, semicolon) - 1] === Char.space;
}

function accepts(bytes: Uint8Array, at: number): boolean {
  const end = firstLineEnd(bytes, at);
  if (isInsideMap(bytes, end) || countsBefore(bytes, end).size === 0) return false;
  let line = lineAfter(bytes, at);
  while (line?.stated === 0) line = lineAfter(bytes, line.end);
  return line !== undefined && readPairs(bytes, line.end, 1).count === 1;
}

/** The signature is the start of the first colour line; the colour count stands before it. */
export const pmapCarving: Carving = {
  signature: [[Char.lf, Char.cr], [Char.hash], ...Array.from({ length: 6 }, () => HEX_DIGITS), [Char.space], DIGITS],
  lookBehind: 32,
  accepts,
  trial,
};
