import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UsageError } from "../../../src/core/errors.js";
import { toRgba } from "../../../src/core/rgba.js";
import { Trust } from "../../../src/core/trust.js";
import { importPng } from "../../../src/formats/png-image/index.js";
import { buildPng, CHANNELS, pngChunk } from "../../support/build-png.js";

const DEPTHS = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };
const kinds = Object.entries(DEPTHS).flatMap(([type, depths]) =>
  depths.flatMap((depth) =>
    [false, true].flatMap((interlaced) =>
      (type < 4 ? [false, true] : [false]).map((keyed) => ({ colorType: Number(type), depth, interlaced, keyed })),
    ),
  ),
);

const noise = (x, y, channel) => Math.imul(x * 31 + y * 977 + channel * 7 + 1, 0x9e3779b1) >>> 16;
const entry = (index) => [index, 255 - index, (index * 7) & 255];

function sample({ colorType, depth, interlaced, keyed }, width, height) {
  const samplesAt = (x, y) => Array.from({ length: CHANNELS[colorType] }, (_, c) => noise(x, y, c) >> (16 - depth));
  const key = samplesAt(0, 0);
  const chunks = [];
  if (colorType === 3) chunks.push(pngChunk("PLTE", [...Array(2 ** depth).keys()].flatMap(entry)));
  if (keyed) chunks.push(pngChunk("tRNS", colorType === 3 ? [255, 9] : key.flatMap((s) => [s >> 8, s & 255])));
  const rgbaAt = (x, y) => {
    const samples = samplesAt(x, y);
    if (colorType === 3) return [...entry(samples[0]), keyed && samples[0] === 1 ? 9 : 255];
    const [a, b, c, d] = samples.map((value) => Math.round((value * 255) / (2 ** depth - 1)));
    const alpha = keyed && String(samples) === String(key) ? 0 : 255;
    return { 0: [a, a, a, alpha], 2: [a, b, c, alpha], 4: [a, a, a, b], 6: [a, b, c, d] }[colorType];
  };
  const rgba = [...Array(width * height).keys()].flatMap((pixel) => rgbaAt(pixel % width, Math.floor(pixel / width)));
  return { png: buildPng({ width, height, depth, colorType, interlaced, chunks, samplesAt }), rgba };
}

const grey = { width: 4, height: 4, depth: 8, colorType: 0 };

describe("importPng", () => {
  it.each(kinds)("reads colour type $colorType at $depth bits, interlaced $interlaced, tRNS $keyed", (kind) => {
    for (const size of ["1x1", "2x1", "1x9", "5x3", "19x11"]) {
      const { png, rgba } = sample(kind, ...size.split("x").map(Number));
      const { image, faults } = importPng(png);
      expect(faults).toEqual([]);
      expect([...toRgba(image, { keepHidden: true })]).toEqual(rgba);
    }
  });

  it("counts 16 bits as a loss only when they hold more than 8", () => {
    const lossesAt = (level) => importPng(buildPng({ ...grey, depth: 16, samplesAt: () => [level] })).losses;
    expect(lossesAt(0x7f7f)).toEqual([]);
    expect(lossesAt(0x7f80)).toEqual(["16-bit samples are rounded to 8 bits"]);
  });

  it("refuses a picture past maxPixels", () => {
    const png = buildPng({ ...grey, samplesAt: () => [0] });
    expect(() => importPng(png, { maxPixels: 15 })).toThrow(/4x4.*--max-pixels/);
    expect(importPng(png, { maxPixels: 16 }).image.pixels).toHaveLength(16);
  });

  it("inflates no more than the picture needs", () => {
    const bomb = deflateSync(Buffer.alloc(64 << 20));
    const png = buildPng({ ...grey, data: bomb, chunks: [pngChunk("iCCP", [65, 0, 0, ...bomb])] });
    const before = process.memoryUsage().arrayBuffers;
    expect(importPng(png).image.pixels).toHaveLength(16);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(32 << 20);
  });

  it("keeps only the rows with data when the header claims far more", () => {
    const { image } = importPng(
      buildPng({ ...grey, width: 8000, height: 8000, data: deflateSync(Buffer.alloc(16002)) }),
    );
    expect([image.width, image.height]).toEqual([8000, 2]);
  });

  it("decodes short data as far as it goes", () => {
    const { image, faults } = importPng(buildPng({ ...grey, data: deflateSync(Buffer.alloc(12, 1)) }));
    expect([...image.pixels.subarray(0, 8)]).toEqual([1, 2, 3, 4, 1, 2, 3, 4]);
    expect(image.trust.indexOf(Trust.missing)).toBe(8);
    expect(faults).toMatchObject([{ offset: 33, message: "the pixel data ends early; rows 2 to 3 are missing" }]);
  });

  it.each([
    ["unknown row filter 9", { ...grey, data: deflateSync(Buffer.alloc(20, 9)) }],
    ["cannot be inflated", { ...grey, data: Buffer.alloc(20, 9) }],
    ["no colour type 2 at 4 bits", { ...grey, colorType: 2, depth: 4, data: Buffer.alloc(9) }],
    ["cannot be 0x4", { ...grey, width: 0, data: Buffer.alloc(9) }],
    ["no palette", { ...grey, colorType: 3, samplesAt: () => [0] }],
    ["pixel 1,0 has index 1", { ...grey, colorType: 3, chunks: [pngChunk("PLTE", [1, 2, 3])], samplesAt: (x) => [x] }],
  ])("says: %s", (message, picture) => {
    expect(importPng(buildPng(picture)).faults[0].message).toContain(message);
  });

  it("notices every cut and every changed byte", () => {
    const { png } = sample({ colorType: 3, depth: 4, interlaced: true, keyed: true }, 9, 9);
    for (let at = 0; at < png.length; at++) {
      expect(importPng(png.subarray(0, at)).faults).not.toEqual([]);
      expect(importPng(png.with(at, png[at] ^ 0x41)).faults).not.toEqual([]);
    }
  });

  it("throws nothing but a UsageError on any header and data", () => {
    const side = fc.oneof(fc.nat(20), fc.nat(2 ** 32 - 1));
    const data = fc.uint8Array({ maxLength: 200, max: 5, size: "max" }).map((bytes) => deflateSync(bytes));
    const chunks = fc.array(fc.tuple(fc.constantFrom("PLTE", "tRNS"), fc.uint8Array()).map((c) => pngChunk(...c)));
    const picture = fc.record({ width: side, height: side, data: fc.oneof(data, fc.uint8Array()), chunks });
    const property = fc.property(fc.constantFrom(...kinds), picture, (kind, rest) => {
      try {
        const { image, faults } = importPng(buildPng({ ...kind, ...rest }));
        return image ? image.pixels.length === image.width * image.height : faults.length > 0;
      } catch (error) {
        return error instanceof UsageError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
