import { startsWith } from "../../core/bytes.js";

/** In the order to test them: the UTF-32 LE mark begins with the UTF-16 LE one. `low` is a unit's ASCII byte. */
export const ENCODINGS = {
  "utf-32le": { unit: 4, low: 0, mark: [0xff, 0xfe, 0, 0] },
  "utf-32be": { unit: 4, low: 3, mark: [0, 0, 0xfe, 0xff] },
  "utf-16le": { unit: 2, low: 0, mark: [0xff, 0xfe] },
  "utf-16be": { unit: 2, low: 1, mark: [0xfe, 0xff] },
  "utf-8": { unit: 1, low: 0, mark: [0xef, 0xbb, 0xbf] },
} as const;

export type EncodingName = keyof typeof ENCODINGS;

export const ENCODING_NAMES = Object.keys(ENCODINGS) as EncodingName[];

export interface Encoding {
  name: EncodingName;
  bom: boolean;
}

/** Stands for a wide character outside ASCII. */
const OTHER_CHARACTER = 0xbf;
const UNITS_SNIFFED = 4;

function startsWithAscii(bytes: Uint8Array, name: EncodingName): boolean {
  const { unit, low } = ENCODINGS[name];
  if (bytes.length < unit * UNITS_SNIFFED) return false;
  for (let at = 0; at < unit * UNITS_SNIFFED; at++) if ((bytes[at] !== 0) !== (at % unit === low)) return false;
  return true;
}

/** By the byte-order mark, or else by where the zero bytes lie. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  const marked = ENCODING_NAMES.find((name) => startsWith(bytes, ENCODINGS[name].mark));
  if (marked) return { name: marked, bom: true };
  return { name: ENCODING_NAMES.find((name) => startsWithAscii(bytes, name)) ?? "utf-8", bom: false };
}

/** The text after the mark with one byte a code unit, so that one scanner serves every encoding. */
export function narrow(bytes: Uint8Array, { name, bom }: Encoding): Uint8Array {
  const { unit, low, mark } = ENCODINGS[name];
  const body = bytes.subarray(bom ? mark.length : 0);
  if (unit === 1) return body;
  const narrowed = new Uint8Array(Math.floor(body.length / unit));
  for (let index = 0, at = 0; index < narrowed.length; index++, at += unit) {
    let others = 0;
    for (let part = 0; part < unit; part++) if (part !== low) others |= body[at + part]!;
    narrowed[index] = others === 0 ? body[at + low]! : OTHER_CHARACTER;
  }
  return narrowed;
}

/** ASCII text as a file in an encoding. */
export function widen(ascii: Uint8Array, { name, bom }: Encoding): Uint8Array {
  const { unit, low, mark } = ENCODINGS[name];
  if (unit === 1 && !bom) return ascii;
  const start = bom ? mark.length : 0;
  const bytes = new Uint8Array(start + ascii.length * unit);
  if (bom) bytes.set(mark);
  for (let index = 0; index < ascii.length; index++) bytes[start + index * unit + low] = ascii[index]!;
  return bytes;
}
