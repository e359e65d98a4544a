import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Background } from "../../../bench/carve/background.js";
import { Carver, carve, UsageError } from "../../../src/index.js";
import { carvedFormats } from "../../../src/recover/carve/carver.js";
import { PlainBuffer } from "../../../src/recover/carve/scan-buffer.js";
import { signatureTable } from "../../../src/recover/carve/signature-table.js";
import { SimdBuffer } from "../../../src/recover/carve/simd-buffer.js";
import { corpusFile } from "../../support/project.js";
import { filler, joined } from "./planting.js";

const files = ["pkm/lighthouse.pkm", "pms/lighthouse-alpha.pms", "garmin/lighthouse-lzw.mcb", "pmap/windows.pmap"].map(
  corpusFile,
);
const disk = joined(
  ...files.flatMap((file) => [file, filler("noise", 30_011), file.subarray(0, -150), filler("zeros", 45_000)]),
  ...files,
);
const expected = carve(disk);

function inChunks(bytes, nextSize) {
  const hits = [];
  const carver = new Carver((hit, content) => {
    expect(Buffer.from(content).equals(bytes.subarray(hit.offset, hit.offset + hit.length))).toBe(true);
    hits.push(hit);
  });
  while (carver.position < bytes.length) carver.push(bytes.subarray(carver.position, carver.position + nextSize()));
  carver.finish();
  return hits;
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

describe("a Carver", () => {
  it.each([1, 7, 512, 65_536, 1 << 20])("finds the same in chunks of %i", (size) => {
    expect(expected).toHaveLength(12);
    expect(inChunks(disk, () => size)).toEqual(expected);
  });

  it("finds the same without WebAssembly", () => {
    vi.stubGlobal("WebAssembly", undefined);
    expect(inChunks(disk, () => 5000)).toEqual(expected);
  });

  it("gives hits in order and apart, the same for any chunks, in any mixture of fragments", () => {
    const fragment = fc
      .tuple(fc.constantFrom(...files), fc.nat(3000))
      .map(([file, length]) => file.subarray(0, length));
    const mixture = fc.array(fc.oneof(fragment, fc.uint8Array({ maxLength: 40 })), { maxLength: 12 });
    const holds = (parts, size) => {
      const bytes = joined(...parts);
      const hits = carve(bytes);
      expect(inChunks(bytes, () => size)).toEqual(hits);
      for (const [index, { offset, length }] of hits.entries()) {
        expect(length).toBeGreaterThan(0);
        expect(offset + length).toBeLessThanOrEqual(hits[index + 1]?.offset ?? bytes.length);
      }
    };
    fc.assert(fc.property(mixture, fc.integer({ min: 1, max: 5000 }), holds), {
      seed: 6,
      numRuns: 100,
    });
  });

  it("counts past 4 GiB in a small buffer", () => {
    const hits = [];
    const carver = new Carver((hit) => hits.push(hit));
    let largest = 0;
    while (carver.position < 2 ** 32) {
      // The memory is blank already.
      carver.pull((space) => {
        largest = Math.max(largest, space.buffer.byteLength);
        return space.length;
      });
    }
    carver.push(joined("...", files[0]));
    carver.finish();
    expect(hits).toMatchObject([{ offset: 2 ** 32 + 3, length: files[0].length, verdict: "valid" }]);
    expect(largest).toBeLessThan(2 << 20);
  });

  it.each(carvedFormats.map((format) => [format.id, format]))(
    "tries each byte a bounded number of times in an input full of %s headers",
    (id, { carving }) => {
      const header = {
        pkm: joined("PKM\0\xfe\xff\xff\x1f\xff\x1f", files[0].subarray(10, 900)),
        pms8: corpusFile("pms/lighthouse.pms").slice(0, 48).fill(0x7f, 28, 30),
        pms16: files[1].slice(0, 64).fill(0x7f, 28, 30),
        "garmin-bitmap": files[2].slice(0, 60).fill(0x0f, 4, 8),
        pmap: joined(" 99999\n#102030 99999 1;1 "),
      }[id];
      const trial = vi.spyOn(carving, "trial");
      const input = joined(...Array(300).fill(header));
      expect(carve(input).filter(({ verdict }) => verdict === "damaged")).toHaveLength(300);
      expect(trial.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0)).toBeLessThan(input.length * 20);
    },
  );

  it("reports only the formats asked for, and refuses others", () => {
    expect(carve(disk, { formats: ["pmap"] })).toEqual(expected.filter(({ format }) => format === "pmap"));
    expect(() => carve(disk, { formats: ["ald"] })).toThrow(UsageError);
  });
});

it("has a vector search for the registered signatures, which agrees with the plain one", () => {
  const table = signatureTable(carvedFormats.map(({ carving }) => carving.signature));
  const bytes = new Background(1).strewn("text", 400_000, 20);
  const [plain, vector] = [new PlainBuffer(table), SimdBuffer.create(table)].map((buffer) => {
    buffer.grow(bytes.length);
    buffer.bytes.set(bytes);
    const places = [];
    for (let at = buffer.find(0, bytes.length); at < bytes.length; at = buffer.find(at + 1, bytes.length))
      places.push(at);
    return places;
  });
  expect(plain.length).toBeGreaterThan(1000);
  expect(vector).toEqual(plain);
});
