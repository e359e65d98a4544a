import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ByteWriter } from "../../../src/core/byte-writer.js";
import { fromHex, toHex } from "../../../src/core/bytes.js";
import { codesPerStretch } from "../../../src/formats/garmin/lzw/code-book.js";
import { codeBookFor, compressLzw } from "../../../src/formats/garmin/lzw/compress.js";
import { expandLzw, lzwBuffer, outputOf } from "../../../src/formats/garmin/lzw/expand.js";

function compress(body, book = codeBookFor(body)) {
  const out = new ByteWriter();
  compressLzw(body, book, out);
  return out.finish();
}

function expand(stream, book, total, capacity = total) {
  const buffer = lzwBuffer(capacity);
  const codes = [];
  const sink = (bit, width, index, code) => codes.push({ bit, width, index, code });
  const result = expandLzw(stream.subarray(3 + book.byteMap.length), book, { total, buffer, sink });
  return { ...result, bytes: outputOf(buffer), codes };
}

const bytesUpTo = (count) => Uint8Array.from({ length: count }, (_, byte) => byte);

describe("the worked example", () => {
  const body = fromHex("01 01 01 01 02 01 01 02");
  const stream = "10 08 03 01 02 FE 20 82 62 00";

  it("is written", () => expect(toHex(compress(body), " ")).toBe(stream));

  it("is read code by code", () => {
    const { bytes, codes, stop } = expand(fromHex(stream), codeBookFor(body), 9);
    expect(bytes.subarray(0, 8)).toEqual(body);
    expect(codes.map(({ code, width }) => `${code}/${width}`).join(" ")).toBe("0/3 4/3 0/3 1/4 4/4 1/4");
    expect(stop).toBe("end-code");
  });
});

describe("the byte map", () => {
  it.each([
    ["gains FE", bytesUpTo(3), 4, 8],
    ["goes without FE rather than have 2^j - 2 bytes", bytesUpTo(5), 5, 8],
    ["gains an unused byte when FE is in the body", Uint8Array.of(0, 1, 2, 3, 4, 0xfe), 7, 8],
    ["keeps 8-bit codes up to 252 bytes", bytesUpTo(251), 252, 8],
    ["needs 10-bit codes beyond", bytesUpTo(252), 253, 10],
    ["can hold every byte", bytesUpTo(256), 256, 10],
  ])("%s", (_, body, length, maxWidth) => {
    const book = codeBookFor(body);
    expect([book.byteMap.length, book.maxWidth]).toEqual([length, maxWidth]);
  });
});

it("expands what it compresses, through resets and with all 256 byte values", () => {
  const runs = fc.array(fc.tuple(fc.nat(255), fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 9000 }))), {
    minLength: 1,
    maxLength: 40,
  });
  const reached = { resets: 0, allBytes: 0 };
  const maxWidths = fc.option(fc.integer({ min: 9, max: 16 }), { freq: 2 });
  fc.assert(
    fc.property(runs, fc.constantFrom(0, 200, 256), maxWidths, (list, distinct, maxWidth) => {
      const body = Uint8Array.from([
        ...bytesUpTo(distinct),
        ...list.flatMap(([byte, count]) => Array(count).fill(byte)),
      ]);
      const book = { ...codeBookFor(body), ...(maxWidth && { maxWidth }) };
      const { bytes, made, codes } = expand(compress(body, book), book, body.length);
      expect(made).toBe(body.length);
      expect(Buffer.from(bytes).equals(body)).toBe(true);
      if (codes.length > codesPerStretch(book)) reached.resets++;
      if (book.byteMap.length === 256) reached.allBytes++;
    }),
    { seed: 7, numRuns: 80 },
  );
  expect(reached.resets).toBeGreaterThan(10);
  expect(reached.allBytes).toBeGreaterThan(10);
});

it("only counts what does not fit the buffer", () => {
  const body = new Uint8Array(5000).map((_, at) => at % 7);
  const { bytes, made } = expand(compress(body), codeBookFor(body), body.length, 1234);
  expect(made).toBe(5000);
  expect(bytes).toEqual(body.subarray(0, 1234));
});
