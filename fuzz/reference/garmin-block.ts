import { bigEndian, byteAt, demand } from "./picture.js";

export const TRANSPARENT = 0xffffffff;

export interface Block {
  width: number;
  height: number;
  bpp: number;
  isArgb: boolean;
  map: number[];
  /** As stored, before the map. */
  values: number[];
  alpha?: number[];
}

function bitsAt(bytes: ArrayLike<number>, position: number, count: number): number {
  let value = 0;
  for (let bit = 0; bit < count; bit++) {
    value += ((byteAt(bytes, (position + bit) >> 3) >> ((position + bit) & 7)) & 1) << bit;
  }
  return value;
}

/** Stops at the end code, or where the data ends. `next` is the byte after the last code. */
function unpackLzw(bytes: Uint8Array, wanted: number): { body: number[]; next: number } {
  demand(byteAt(bytes, 21) === 0x10, "the LZW header is wrong");
  const greatestWidth = byteAt(bytes, 22);
  const n = byteAt(bytes, 23) || 256;
  const alphabet = Array.from({ length: n }, (_, code) => [byteAt(bytes, 24 + code)]);
  const body: number[] = [];
  let strings = [...alphabet, []];
  let previous: number[] | undefined;
  let position = (24 + n) * 8;
  for (let k = 0; ; k++) {
    if (32 - Math.clz32(n + 2 + k) > greatestWidth) [strings, previous, k] = [[...alphabet, []], undefined, 0];
    const width = 32 - Math.clz32(n + 2 + k);
    if (position + width > bytes.length * 8) break;
    const code = bitsAt(bytes, position, width);
    if (code === n) position += width;
    if (code === n || body.length >= wanted) break;
    position += width;
    const string = code === strings.length && previous ? [...previous, previous[0]!] : strings[code];
    demand(string !== undefined, "an LZW code names no string");
    if (previous) strings.push([...previous, string[0]!]);
    for (const byte of string) body.push(byte);
    previous = string;
  }
  return { body, next: Math.ceil(position / 8) };
}

function readBody(bytes: Uint8Array, flags: number, beforeAlpha: number, wanted: number): ArrayLike<number> {
  if (!(flags & 0x0008)) return bytes.subarray(21);
  try {
    const { body } = unpackLzw(bytes, wanted);
    if (body.length === wanted) return body;
  } catch {
    // Without an end code, a raw alpha map was taken for codes.
  }
  const { body, next } = unpackLzw(bytes, beforeAlpha);
  demand(body.length === beforeAlpha, "the codes make another length than the body's");
  // The alpha map is stored raw. Where the end code is missing, the map's first byte may have passed for one.
  const start = Math.min(next, 8 + bigEndian(bytes, 4, 4) - (wanted - beforeAlpha));
  return [...body, ...bytes.subarray(start, start + wanted - beforeAlpha)];
}

export function readBlock(bytes: Uint8Array): Block {
  demand(bigEndian(bytes, 0, 4) === 0x0c11ee5e, "wrong signature");
  const width = bigEndian(bytes, 8, 2);
  const height = bigEndian(bytes, 10, 2);
  const flags = bigEndian(bytes, 12, 2) === 0xffff ? bigEndian(bytes, 14, 2) : 0;
  const stride = bigEndian(bytes, 16, 2);
  const bpp = byteAt(bytes, 18);
  const rowsStart = bigEndian(bytes, 19, 2) * 4;
  demand(width > 0 && height > 0, "the picture is empty");
  demand([1, 2, 4, 8, 16].includes(bpp), "the depth is unknown");
  demand(stride * 8 >= width * bpp, "the stride is too short");
  const alphaStart = rowsStart + stride * height;
  const end = alphaStart + (flags & 0x0001 ? width * height : 0);
  const body = readBody(bytes, flags, alphaStart, end);
  demand(body.length >= end, "the body is short");

  const block: Block = { width, height, bpp, isArgb: (flags & 0x0020) !== 0, map: [], values: [] };
  for (let at = 0; at < rowsStart; at += 4) block.map.push(bigEndian(body, at, 4));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) block.values.push(bitsAt(body, (rowsStart + y * stride) * 8 + x * bpp, bpp));
  }
  if (flags & 0x0001) block.alpha = block.values.map((_, pixel) => byteAt(body, alphaStart + pixel));
  return block;
}
