import { Char, hexValue, isDigit, isSpace, wordEnd } from "../characters.js";
import { MAX_SHORT_COORDINATE, type PositionList } from "../position-list.js";

export const COLOR_LENGTH = "#RRGGBB".length;
/** The most characters that `readPlainPairs` looks at for one pair. */
const PAIR_REACH = 16;

/** Where an integer that starts at `from` ends; `from` itself if there is none. */
export function integerEnd(bytes: Uint8Array, from: number, end: number): number {
  const digits = from < end && (bytes[from] === Char.minus || bytes[from] === Char.plus) ? from + 1 : from;
  let at = digits;
  while (at < end && isDigit(bytes[at]!)) at++;
  return at === digits ? from : at;
}

export function integerValue(bytes: Uint8Array, from: number, to: number): number {
  let value = 0;
  for (let at = isDigit(bytes[from]!) ? from : from + 1; at < to; at++) value = value * 10 + bytes[at]! - Char.zero;
  return bytes[from] === Char.minus ? 0 - value : value;
}

export const isOddlySpelt = (bytes: Uint8Array, from: number, to: number): boolean =>
  to - from > 1 &&
  (bytes[from] === Char.plus ||
    bytes[from] === Char.zero ||
    (bytes[from] === Char.minus && bytes[from + 1] === Char.zero));

export const endsWord = (bytes: Uint8Array, at: number, end: number): boolean => at >= end || isSpace(bytes[at]!);

/** The index of the semicolon if the word at `from` is a pair, and otherwise -1. */
export function pairMiddle(bytes: Uint8Array, from: number, end: number): number {
  const middle = integerEnd(bytes, from, end);
  if (middle === from || middle >= end || bytes[middle] !== Char.semicolon) return -1;
  const to = integerEnd(bytes, middle + 1, end);
  return to > middle + 1 && endsWord(bytes, to, end) ? middle : -1;
}

/** The 0xRRGGBB of the word at `from`, or -1 if it is no colour. */
export function colorAt(bytes: Uint8Array, from: number, end: number): number {
  if (from + COLOR_LENGTH > end || bytes[from] !== Char.hash || !endsWord(bytes, from + COLOR_LENGTH, end)) return -1;
  return hexValue(bytes, from + 1, 6);
}

/** Where the next pair or colour starts, or `end`. A colour counts even when it is glued to what precedes it. */
export function nextSoundItem(bytes: Uint8Array, from: number, end: number): number {
  for (let at = wordEnd(bytes, from, Math.min(end, from + 1)); at < end; at++) {
    if (colorAt(bytes, at, end) >= 0 || (isSpace(bytes[at - 1]!) && pairMiddle(bytes, at, end) >= 0)) return at;
  }
  return end;
}

/**
 * Reads on while the text is exactly what PyPalette writes, a space and a pair of short plain numbers, and gives the
 * index where that stops. Nearly all of a map goes through this loop; the rest is left to the careful path.
 */
export function readPlainPairs(bytes: Uint8Array, from: number, end: number, list: PositionList): number {
  const { xs, ys, trace } = list;
  const last = end - PAIR_REACH;
  let count = list.count;
  let at = from;
  if (at >= last || bytes[at] !== 0x20) return at;
  while (at < last) {
    let next = at + 1;
    let x = bytes[next++]! - 0x30;
    if (x >>> 0 > 9) break;
    let digit = bytes[next++]! - 0x30;
    for (; digit >>> 0 <= 9 && x !== 0 && x < 10_000; digit = bytes[next++]! - 0x30) x = x * 10 + digit;
    if (digit !== 0x3b - 0x30) break;
    let y = bytes[next++]! - 0x30;
    if (y >>> 0 > 9) break;
    digit = bytes[next]! - 0x30;
    for (; digit >>> 0 <= 9 && y !== 0 && y < 10_000; digit = bytes[++next]! - 0x30) y = y * 10 + digit;
    const after = digit + 0x30;
    if ((after !== 0x20 && after !== 0x0a && after !== 0x0d) || (x | y) > MAX_SHORT_COORDINATE) break;
    if (trace !== undefined) {
      trace.starts[count] = at + 1;
      trace.ends[count] = next;
    }
    xs[count] = x;
    ys[count++] = y;
    at = next;
    if (after !== 0x20) break;
  }
  list.count = count;
  return at;
}
