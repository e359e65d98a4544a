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

interface Unpacked {
  body: number[];
  hasEndCode: boolean;
  /** The byte after the last code, without and with an end code. */
  ends: [number, number];
}

/** Stops at the end code, or where the data ends. */
function unpackLzw(bytes: Uint8Array, wanted: number): Unpacked {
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
    const code = position + width > bytes.length * 8 ? undefined : bitsAt(bytes, position, width);
    if (code === undefined || code === n || body.length >= wanted)
      return { body, hasEndCode: code === n, ends: [Math.ceil(position / 8), Math.ceil((position + width) / 8)] };
    position += width;
    const string = code === strings.length && previous ? [...previous, previous[0]!] : strings[code];
    demand(string !== undefined, "an LZW code names no string");
    if (previous) strings.push([...previous, string[0]!]);
    for (const byte of string) body.push(byte);
    previous = string;
  }
}

function unpackOrNothing(bytes: Uint8Array, wanted: number): Unpacked | undefined {
  try {
    const unpacked = unpackLzw(bytes, wanted);
    return unpacked.body.length === wanted ? unpacked : undefined;
  } catch {
    return undefined;
  }
}

/** An alpha map is inside the stream or raw after it. Without an end code, it is raw if the last bytes can be one. */
function readBody(bytes: Uint8Array, flags: number, beforeAlpha: number, wanted: number): ArrayLike<number> {
  if (!(flags & 0x0008)) return bytes.subarray(21);
  const all = unpackOrNothing(bytes, wanted);
  if (all && (all.hasEndCode || wanted === beforeAlpha)) return all.body;
  const colors = unpackOrNothing(bytes, beforeAlpha);
  const lastBytes = 8 + bigEndian(bytes, 4, 4) - (wanted - beforeAlpha);
  const start = colors?.hasEndCode ? Math.min(colors.ends[1], lastBytes) : lastBytes;
  const raw = bytes.subarray(start, start + wanted - beforeAlpha);
  if (all && !(colors?.ends.includes(start) && raw.every((alpha) => alpha <= 0x80))) return all.body;
  demand(colors !== undefined, "the codes make another length than the body's");
  return [...colors.body, ...raw];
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
