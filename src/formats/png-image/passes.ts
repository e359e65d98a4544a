import { decode } from "fast-png";
import { zlibSync } from "fflate";
import { concatBytes } from "../../core/bytes.js";
import { PNG_SIGNATURE, writeChunk } from "./chunks.js";
import { ColorType, type PngHeader, writeHeader } from "./header.js";

/** A grid of pixels that is stored as a picture of its own. A PNG without interlace has one. */
export interface Pass {
  left: number;
  top: number;
  stepX: number;
  stepY: number;
  width: number;
  height: number;
  /** With the filter byte. */
  rowBytes: number;
}

type Grid = readonly [left: number, top: number, stepX: number, stepY: number];

const WHOLE: readonly Grid[] = [[0, 0, 1, 1]];
const ADAM7: readonly Grid[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
const LAST_FILTER = 4;

export function passesOf(header: PngHeader): Pass[] {
  const passes = (header.interlaced ? ADAM7 : WHOLE).map(([left, top, stepX, stepY]) => {
    const width = Math.ceil((header.width - left) / stepX);
    const height = Math.ceil((header.height - top) / stepY);
    const rowBytes = 1 + Math.ceil((width * header.channels * header.depth) / 8);
    return { left, top, stepX, stepY, width, height, rowBytes };
  });
  return passes.filter(({ width, height }) => width > 0 && height > 0);
}

/** The rows of a pass that can be decoded. */
export interface PassData {
  pass: Pass;
  rows: number;
  filtered: Uint8Array;
}

/** Shares inflated data out among the passes, up to its end or the first row with an unknown filter. */
export function splitPasses(passes: readonly Pass[], data: Uint8Array): { parts: PassData[]; badFilter?: number } {
  const parts: PassData[] = [];
  let at = 0;
  for (const pass of passes) {
    const start = at;
    let rows = 0;
    for (; rows < pass.height && at + pass.rowBytes <= data.length && data[at]! <= LAST_FILTER; rows++) {
      at += pass.rowBytes;
    }
    if (rows > 0) parts.push({ pass, rows, filtered: data.subarray(start, at) });
    if (rows < pass.height) return { parts, badFilter: data[at]! > LAST_FILTER ? data[at] : undefined };
  }
  return { parts };
}

/**
 * One number a sample, row by row. fast-png 8 misreads interlace below 8 bits, inflates without a bound and pads short
 * data with zeros. So it is given one checked pass at a time, as a plain PNG of its own.
 */
export function samplesOf(header: PngHeader, { pass, rows, filtered }: PassData): Uint8Array | Uint16Array {
  const { depth } = header;
  const colorType = header.colorType === ColorType.indexed ? ColorType.grey : header.colorType;
  const plain = concatBytes([
    PNG_SIGNATURE,
    writeChunk("IHDR", writeHeader({ ...header, colorType, width: pass.width, height: rows, interlaced: false })),
    writeChunk("IDAT", zlibSync(filtered, { level: 0 })),
    writeChunk("IEND", new Uint8Array(0)),
  ]);
  const data = decode(plain).data as Uint8Array | Uint16Array;
  if (depth >= 8) return data;
  const samples = new Uint8Array(pass.width * rows);
  for (let row = 0, to = 0; row < rows; row++) {
    const start = row * (pass.rowBytes - 1);
    for (let x = 0, bit = 0; x < pass.width; x++, bit += depth) {
      samples[to++] = (data[start + (bit >>> 3)]! >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
    }
  }
  return samples;
}
