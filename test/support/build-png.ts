import { deflateSync } from "node:zlib";
import CRC32 from "crc-32";

// A PNG writer made from the PNG specification alone, sharing nothing with the product.

export const CHANNELS = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const ADAM7 = ["16462646", "77777777", "56565656", "77777777", "36463646", "77777777", "56565656", "77777777"];

export function pngChunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  const chunk = Buffer.alloc(body.length + 8);
  chunk.writeUInt32BE(body.length - 4);
  body.copy(chunk, 4);
  chunk.writeInt32BE(CRC32.buf(body), body.length + 4);
  return chunk;
}

function packRow(samples, depth) {
  const bits = samples.map((sample) => sample.toString(2).padStart(depth, "0")).join("");
  return bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
}

function filterRow(row, above, filter, step) {
  const filtered = row.map((byte, at) => {
    const [a, b, c] = [row[at - step] ?? 0, above[at] ?? 0, above[at - step] ?? 0];
    const paeth = [a, b, c].toSorted((p, q) => Math.abs(a + b - c - p) - Math.abs(a + b - c - q))[0];
    return (byte - [0, a, b, (a + b) >> 1, paeth][filter]) & 255;
  });
  return [filter, ...filtered];
}

function scanlines({ width, height, depth, colorType, interlaced, samplesAt }) {
  const step = Math.ceil((CHANNELS[colorType] * depth) / 8);
  const lines = [];
  for (const pass of interlaced ? "1234567" : "0") {
    let above = [];
    for (let y = 0; y < height; y++) {
      const columns = [...Array(width).keys()].filter((x) => !interlaced || ADAM7[y % 8][x % 8] === pass);
      if (columns.length === 0) continue;
      const samples = columns.flatMap((x) => samplesAt(x, y));
      const row = packRow(samples, depth);
      lines.push(filterRow(row, above, (lines.length + width) % 5, step));
      above = row;
    }
  }
  return Buffer.from(lines.flat());
}

/** `samplesAt(x, y)` gives a pixel's samples; `chunks` go before the pixels; `data` stands in for the zlib stream. */
export function buildPng(picture) {
  const { width, height, depth, colorType, interlaced = false, chunks = [] } = picture;
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colorType, 0, 0, Number(interlaced)]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const data = picture.data ?? deflateSync(scanlines(picture), { level: picture.level ?? 6 });
  return new Uint8Array(
    Buffer.concat([
      Buffer.from("89504e470d0a1a0a", "hex"),
      pngChunk("IHDR", header),
      ...chunks,
      pngChunk("IDAT", data.subarray(0, 5)),
      pngChunk("IDAT", data.subarray(5)),
      pngChunk("IEND", []),
    ]),
  );
}
