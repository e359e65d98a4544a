import { deflateSync } from "node:zlib";
import { asciiBytes, concatBytes } from "../../src/core/bytes.js";
import { PNG_SIGNATURE, writeChunk } from "../../src/formats/png-image/chunks.js";
import { ColorType, writeHeader } from "../../src/formats/png-image/header.js";
import { passesOf } from "../../src/formats/png-image/passes.js";
import type { Random } from "../random.js";
import { boundaryValue } from "./mutator.js";

const KINDS = [
  { colorType: ColorType.grey, channels: 1, depths: [1, 2, 4, 8, 16], keyLength: 2 },
  { colorType: ColorType.rgb, channels: 3, depths: [8, 16], keyLength: 6 },
  { colorType: ColorType.indexed, channels: 1, depths: [1, 2, 4, 8], keyLength: 0 },
  { colorType: ColorType.greyAlpha, channels: 2, depths: [8, 16], keyLength: 0 },
  { colorType: ColorType.rgba, channels: 4, depths: [8, 16], keyLength: 0 },
];
const FILTER_TYPES = 5;

/** A small PNG of any colour type, depth, interlace and row filters, which our own export never writes. */
export function anyPng(random: Random): { bytes: Uint8Array; description: string } {
  const { colorType, channels, depths, keyLength } = random.pick(KINDS);
  const header = {
    width: random.size(12),
    height: random.size(12),
    depth: random.pick(depths),
    colorType,
    channels,
    interlaced: random.oneIn(3),
  };
  const isSparse = random.oneIn(2);
  const rows = passesOf(header).flatMap(({ height, rowBytes }) =>
    Array.from({ length: height }, () => {
      const row = random.bytes(rowBytes).map((byte) => (isSparse ? Number(byte < 40) : byte));
      return row.fill(random.oneIn(48) ? boundaryValue(random, FILTER_TYPES, 8) : random.below(FILTER_TYPES), 0, 1);
    }),
  );
  const chunks = [writeChunk("IHDR", writeHeader(header))];
  if (colorType === ColorType.indexed) {
    const entries = random.oneIn(8) ? random.size(2 ** header.depth) : 2 ** header.depth;
    chunks.push(writeChunk("PLTE", random.bytes(entries * 3)));
    if (random.oneIn(2)) chunks.push(writeChunk("tRNS", random.bytes(random.size(entries))));
  } else if (keyLength > 0 && random.oneIn(2)) chunks.push(writeChunk("tRNS", new Uint8Array(keyLength)));
  if (random.oneIn(16)) chunks.push(writeChunk(random.pick(["tEXt", "zTXt", "iTXt", "fdAT"]), asciiBytes("Title\0\0")));
  const raw = concatBytes(rows);
  const data = deflateSync(random.oneIn(16) ? raw.subarray(0, random.below(raw.length)) : raw, {
    level: random.pick([0, 6]),
    memLevel: 1,
    windowBits: 9,
    chunkSize: 1024,
  });
  const split = random.oneIn(4) ? random.below(data.length) : data.length;
  chunks.push(writeChunk("IDAT", data.subarray(0, split)));
  if (split < data.length) chunks.push(writeChunk("IDAT", data.subarray(split)));
  return {
    bytes: concatBytes([PNG_SIGNATURE, ...chunks, writeChunk("IEND", new Uint8Array(0))]),
    description: `a ${header.width}x${header.height} PNG of colour type ${colorType} and depth ${header.depth}`,
  };
}
