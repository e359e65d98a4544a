export const Char = {
  tab: 0x09,
  lf: 0x0a,
  cr: 0x0d,
  endOfFile: 0x1a,
  space: 0x20,
  quote: 0x22,
  hash: 0x23,
  plus: 0x2b,
  comma: 0x2c,
  minus: 0x2d,
  slash: 0x2f,
  zero: 0x30,
  colon: 0x3a,
  semicolon: 0x3b,
  openList: 0x5b,
  backslash: 0x5c,
  closeList: 0x5d,
  openObject: 0x7b,
  closeObject: 0x7d,
} as const;

export const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

export const isLineBreak = (byte: number): boolean => byte === 0x0a || byte === 0x0d;

export const isSpace = (byte: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

const HEX_VALUES = new Int8Array(256).map((_, byte) =>
  "0123456789abcdef".indexOf(String.fromCharCode(byte).toLowerCase()),
);

/** The value of `digits` hex digits, or -1 when one of them is none. */
export function hexValue(bytes: Uint8Array, from: number, digits: number): number {
  if (from + digits > bytes.length) return -1;
  let value = 0;
  for (let at = from; at < from + digits; at++) {
    const digit = HEX_VALUES[bytes[at]!]!;
    if (digit < 0) return -1;
    value = value * 16 + digit;
  }
  return value;
}

/** True for bytes that no editor saves: control characters, or the FF fill of erased flash memory. */
export function holdsBinary(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) {
    const byte = bytes[at]!;
    if (byte < 0x20 ? !isSpace(byte) : byte === 0x7f || (byte === 0xff && bytes[at + 1] === 0xff)) return true;
  }
  return false;
}

export function skipSpaces(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && isSpace(bytes[at]!)) at++;
  return at;
}

/** Moves `to` back over white space. */
export function trimEnd(bytes: Uint8Array, from: number, to: number): number {
  let at = to;
  while (at > from && isSpace(bytes[at - 1]!)) at--;
  return at;
}

export function wordEnd(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && !isSpace(bytes[at]!)) at++;
  return at;
}

export function lineEnd(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && !isLineBreak(bytes[at]!)) at++;
  return at;
}

/** A short stretch as a string of one character a byte, for matching against a pattern. */
export const latin1 = (bytes: Uint8Array, from: number, to: number): string =>
  Reflect.apply(String.fromCharCode, undefined, bytes.subarray(from, to));
