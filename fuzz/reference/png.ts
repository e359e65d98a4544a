import { constants, inflateRawSync } from "node:zlib";
import { bigEndian, byteAt, demand, latin1, type Picture, Rejection, rgba } from "./picture.js";

const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
/** First column, first row, column step and row step of each pass. */
const ADAM7 = ["0088", "4088", "0448", "2044", "0224", "1022", "0112"].map((pass) => [...pass].map(Number));

export function listChunks(bytes: Uint8Array): { type: string; data: Uint8Array }[] {
  demand(latin1(bytes.subarray(0, 8)) === "\x89PNG\r\n\x1a\n", "wrong signature");
  const chunks = [];
  for (let at = 8; at + 12 <= bytes.length && chunks.at(-1)?.type !== "IEND"; ) {
    const end = at + 8 + bigEndian(bytes, at, 4);
    chunks.push({ type: latin1(bytes.subarray(at + 4, at + 8)), data: bytes.subarray(at + 8, end) });
    at = end + 4;
  }
  demand(chunks[0]?.type === "IHDR", "the first chunk is not IHDR");
  return chunks;
}

/** What follows the last block is not looked at, since writers may leave bytes there. */
export function inflate(data: Uint8Array): Uint8Array {
  try {
    return inflateRawSync(data.subarray(2), { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 1024 });
  } catch {
    throw new Rejection("the compressed data is faulty");
  }
}

function predict(filter: number, left: number, above: number, aboveLeft: number): number {
  demand(filter <= 4, "a row has an unknown filter");
  if (filter < 4) return [0, left, above, (left + above) >> 1][filter]!;
  const distance = (value: number): number => Math.abs(left + above - aboveLeft - value);
  if (distance(left) <= distance(above) && distance(left) <= distance(aboveLeft)) return left;
  return distance(above) <= distance(aboveLeft) ? above : aboveLeft;
}

function unfilter(data: Uint8Array, at: number, length: number, step: number, above: number[]): number[] {
  const row: number[] = [];
  for (let x = 0; x < length; x++) {
    const [left, aboveLeft] = x < step ? [0, 0] : [row[x - step]!, above[x - step] ?? 0];
    row.push((byteAt(data, at + 1 + x) + predict(byteAt(data, at), left, above[x] ?? 0, aboveLeft)) % 256);
  }
  return row;
}

function sampleAt(row: number[], index: number, depth: number): number {
  if (depth === 16) return bigEndian(row, index * 2, 2);
  return (row[(index * depth) >> 3]! >> (8 - depth - ((index * depth) % 8))) % 2 ** depth;
}

function toColor(samples: number[], type: number, depth: number, palette?: Uint8Array, clear?: Uint8Array): number {
  if (type === 3) {
    const entry = samples[0]! * 3;
    demand(palette !== undefined && entry + 3 <= palette.length, "an index is past the palette");
    return rgba(palette[entry]!, palette[entry + 1]!, palette[entry + 2]!, clear?.[samples[0]!]);
  }
  const isKeyed = type < 4 && clear?.length === samples.length * 2;
  if (isKeyed && samples.every((sample, index) => sample === bigEndian(clear, index * 2, 2))) return 0;
  const [a, b, c, d] = samples.map((sample) => Math.round((sample * 255) / (2 ** depth - 1)));
  return samples.length < 3 ? rgba(a!, a!, a!, b) : rgba(a!, b!, c!, d);
}

export function readPng(bytes: Uint8Array): Picture {
  const chunks = listChunks(bytes);
  const find = (name: string): Uint8Array | undefined => chunks.find(({ type }) => type === name)?.data;
  const [header, palette, clear] = [find("IHDR"), find("PLTE"), find("tRNS")];
  demand(header?.length === 13, "the header is wrong");
  const [width, height, depth, type] = [bigEndian(header, 0, 4), bigEndian(header, 4, 4), header[8]!, header[9]!];
  const channels = CHANNELS[type] ?? 0;
  demand(width > 0 && height > 0 && channels > 0 && [1, 2, 4, 8, 16].includes(depth), "the header is wrong");
  const data = inflate(Buffer.concat(chunks.filter((chunk) => chunk.type === "IDAT").map((chunk) => chunk.data)));
  demand(width * height <= data.length * 8, "the data ends too early");
  const colors = new Array<number>(width * height).fill(0);
  let at = 0;
  for (const [left = 0, top = 0, across = 1, down = 1] of header[12] === 1 ? ADAM7 : [[]]) {
    const columns = Math.ceil((width - left) / across);
    let row: number[] = [];
    for (let y = top; y < height && columns > 0; y += down) {
      row = unfilter(data, at, Math.ceil((columns * channels * depth) / 8), Math.ceil((channels * depth) / 8), row);
      at += 1 + row.length;
      for (let column = 0; column < columns; column++) {
        const samples: number[] = [];
        while (samples.length < channels) samples.push(sampleAt(row, column * channels + samples.length, depth));
        colors[y * width + left + column * across] = toColor(samples, type, depth, palette, clear);
      }
    }
  }
  return { width, height, colors };
}
