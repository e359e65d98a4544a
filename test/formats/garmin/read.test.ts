import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { ByteWriter } from "../../../src/core/byte-writer.js";
import { concatBytes, fromHex } from "../../../src/core/bytes.js";
import { toColors } from "../../../src/core/rgba.js";
import { writeBlock, writeHeader } from "../../../src/formats/garmin/encode/write-block.js";
import { firstOver } from "../../../src/formats/garmin/pixel-checks.js";
import { decode, inspect } from "../../../src/index.js";
import { corpusFile, corpusPath } from "../../support/project.js";
import { coverage } from "../../support/tree.js";

const samples = readdirSync(corpusPath("garmin")).filter((name) => name.endsWith(".mcb"));
const errorsOf = ({ findings }) => findings.filter(({ severity }) => severity === "error");

function row(bpp, pixels, { map = [], flags = 0, alpha } = {}) {
  const stride = Math.ceil((pixels.length * bpp) / 8);
  return writeBlock({
    width: pixels.length,
    height: 1,
    bpp,
    stride,
    flags,
    map,
    pixels: Uint16Array.from(pixels),
    alpha,
  });
}

const colorsOf = (bytes, colorMode) => [...toColors(decode(bytes, { colorMode }).images[0])];

it("takes the leftmost pixel from the lowest bits, and 16-bit pixels low byte first", () => {
  const block = (size, rest) => fromHex(`0C11EE5E 000000${size} ${rest}`);
  expect([...decode(block("0E", "0003 0001 FFFF 0000 0001 02 0000 39")).images[0].pixels]).toEqual([1, 2, 3]);
  expect([...decode(block("0F", "0001 0001 FFFF 0000 0002 10 0000 1FF8")).images[0].pixels]).toEqual([0xf81f]);
});

describe("colour modes", () => {
  it.each([
    ["mono", 2, [0, 1, 2], [0x000000ff, 0xffffffff, 0]],
    ["rgb111", 4, [4, 3, 8], [0xff0000ff, 0x00ffffff, 0]],
    ["basic14", 4, [0, 9, 14], [0xffffffff, 0x5500aaff, 0]],
    ["chronos", 8, [15, 16, 65, 66], [0, 0x000055ff, 0xffffaaff, 0]],
    ["rgb222", 8, [0x1b, 0x40], [0x55aaffff, 0]],
    ["rgb332", 8, [0xe0, 0xff], [0xff0000ff, 0xffffffff]],
    ["argb2222", 8, [0x90, 0x3f], [0x800000aa, 0]],
    ["rgb565", 16, [0xffdf, 0xffff], [0xfffbffff, 0]],
    ["argb1555", 16, [0xfc00, 0x7fff], [0xff0000ff, 0]],
  ])("%s", (mode, bpp, values, colors) => expect(colorsOf(row(bpp, values), mode)).toEqual(colors));

  it.each([
    ["argb1555", row(16, [0], { flags: 0x20 })],
    ["argb1555", row(1, [0], { flags: 0x20, map: [0x100] })],
    ["argb2222", row(16, [0], { flags: 0x20, map: [0xff, 0xffffffff] })],
    ["rgb565", row(1, [0], { map: [0x42] })],
    ["rgb565", row(16, [0], { map: [0x01] })],
    ["rgb222", row(1, [0], { map: [0x41, 0xffffffff] })],
    ["chronos", row(8, [0x40, 0x3f])],
    ["chronos", row(8, [0x0e], { flags: 8 })],
    ["rgb222", row(8, [0x03, 0x3f])],
    ["rgb222", row(8, [0x40, 0xff])],
    ["rgb111", row(4, [7, 15])],
    ["basic14", row(4, [7, 14])],
    ["mono", row(1, [1])],
  ])("chooses %s, and says so (%#)", (mode, bytes) => {
    const { images, findings } = decode(bytes);
    expect(images[0].meta.colorMode).toBe(mode);
    expect(findings.map(({ message }) => message)).toEqual([expect.stringMatching(`as ${mode},.*--color-mode`)]);
  });

  it("makes no note when told the mode, and refuses an unknown one", () => {
    expect(decode(row(1, [1]), { colorMode: "rgb222" }).findings).toEqual([]);
    expect(() => decode(row(1, [1]), { colorMode: "cmyk" })).toThrow(/unknown colour mode "cmyk"/);
  });
});

it("undoes the premultiplication, and keeps a transparent value transparent", () => {
  const bytes = row(16, [0x4000, 0xffff, 0xf800], { flags: 0x17, alpha: Uint8Array.of(128, 255, 255) });
  expect([...bytes.subarray(-3)]).toEqual([64, 0, 0]);
  expect(colorsOf(bytes)).toEqual([0x83000080, 0, 0xff0000ff]);
});

describe.each(samples)("%s", (name) => {
  const bytes = corpusFile(`garmin/${name}`);
  const [whole] = decode(bytes, { packets: true }).images;
  const total = whole.width * whole.height;

  it("gives one error at every cut, and trusts exactly the pixels that are there", () => {
    const step = bytes.length > 700 ? 13 : 1;
    for (let size = bytes.length - 1; size > 0; size -= size < 60 || size > bytes.length - 20 ? 1 : step) {
      const cut = decode(bytes.subarray(0, size), { fileName: name });
      expect(errorsOf(cut).map(({ offset, code }) => `${offset} ${code.split(".").at(-1)}`)).toEqual([
        `${size} truncated`,
      ]);
      const [image] = cut.images;
      if (!image) continue;
      const count = image.trustedPixels;
      const isWrong = (plane) => image[plane]?.subarray(0, count).some((value, at) => value !== whole[plane][at]);
      if (isWrong("pixels") || isWrong("alpha")) throw new Error(`a wrong pixel is trusted at ${size}`);
      if (image.alpha?.subarray(count).some((alpha) => alpha !== 255)) throw new Error(`alpha made up at ${size}`);
    }
  });

  it("links every pixel of every plane to bytes of its streams", () => {
    const linked = [new Uint8Array(total), new Uint8Array(whole.alpha ? total : 0)];
    const inStream = ({ offset, length }) =>
      whole.streams.some((stream) => offset >= stream.offset && offset + length <= stream.offset + stream.length);
    for (const { plane, first, count } of whole.packets) linked[plane].fill(1, first, first + count);
    expect([...whole.packets].every(inStream)).toBe(true);
    expect(linked.some((plane) => plane.includes(0))).toBe(false);
  });
});

it.each([
  ["cut-in-rows", 44, "row 5 from column 4 and rows 6 to 7 are missing"],
  ["cut-in-alpha", 60, "in the alpha map, row 7 from column 4 is missing"],
  ["past-map", 63, "pixel 0,3 has the value 3"],
  ["size", 64, "no pixel is lost"],
])("%s trusts %i pixels", (name, trusted, message) => {
  const decoded = decode(corpusFile(`garmin/findings/${name}.mcb`));
  expect(decoded.images[0].trustedPixels).toBe(trusted);
  expect(errorsOf(decoded)[0].message).toContain(message);
});

it("takes a size that is 4 too large for a fault unless there is an alpha map", () => {
  const bytes = row(8, [1, 2]);
  expect(decode(patched(bytes, 7, [bytes[7] + 4])).verdict).toBe("damaged");
});

it("reads a raw alpha map after a stream that has no end code", () => {
  const lzw = { maxWidth: 8, byteMap: "", endCode: false, rawAlpha: false };
  const layout = { width: 40, height: 1, bpp: 16, stride: 80, flags: 8, mapEntries: 0 };
  const stream = writeBlock({ ...layout, map: [], lzw, pixels: new Uint16Array(40).fill(0x1234) }).subarray(21);
  const header = writeHeader({ ...layout, flags: 0x1f }, stream.length + 40).finish();
  const { verdict, images } = decode(concatBytes([header, stream, new Uint8Array(40).fill(127)]));
  expect([verdict, images[0].pixels[39], images[0].alpha[39]]).toEqual(["valid", 0x1234, 2]);
});

it("knows a block with a damaged signature only by its extension", () => {
  const bytes = patched(row(8, [1]), 0, [0, 0, 0, 0]);
  expect([decode(bytes).verdict, decode(bytes, { fileName: "a.MCB" }).verdict]).toEqual(["unrecognized", "damaged"]);
});

describe("memory follows the data", () => {
  /** One stretch of 16-bit codes, each naming the string that it defines: about 2 GB from 120 KB. */
  function bomb(layout, codes) {
    const out = new ByteWriter().bytes([0x10, 16, 1, 0]);
    for (let index = 0, held = 0, bits = 0; index < codes; index++) {
      held |= (index === 0 ? 0 : index + 1) << bits;
      for (bits += 32 - Math.clz32(index + 3); bits >= 8; bits -= 8, held >>= 8) out.u8(held);
    }
    const header = writeHeader(
      { height: 65535, stride: 65535, bpp: 8, flags: 8, mapEntries: 0, ...layout },
      out.length,
    );
    return header.bytes(out.finish()).finish();
  }

  it.each([65535, 1])("refuses a stream that expands to gigabytes at width %i", (width) => {
    expect(decode(bomb({ width }, 65000)).verdict).toBe("refused");
  });

  it("keeps only the rows that a short stream fills", () => {
    const { verdict, images } = decode(bomb({ width: 65535 }, 1000));
    expect([verdict, images[0].height, images[0].claimedHeight]).toEqual(["damaged", 8, 65535]);
  });

  it("allocates nothing for a raw claim without data", () => {
    const layout = { width: 32767, height: 65535, stride: 65535, bpp: 16, flags: 7, mapEntries: 65535 };
    expect(decode(writeHeader(layout, 0).finish())).toMatchObject({ verdict: "damaged", images: [] });
  });
});

it("accounts for every byte whatever is changed", () => {
  const files = fc.constantFrom(
    "api1",
    "rgb222-map",
    "rgb565-alpha-lzw",
    "rgb565-lzw-raw-alpha",
    "findings/lzw-no-end",
  );
  fc.assert(
    fc.property(files, fc.oneof(fc.nat(30), fc.nat()), fc.nat(255), (name, place, value) => {
      const original = corpusFile(`garmin/${name}.mcb`);
      const bytes = patched(original, place % original.length, [value]);
      const inspected = inspect(bytes, { format: "garmin-bitmap", packets: true });
      const { uncovered, shared } = coverage(inspected.tree, bytes.length);
      expect([uncovered, inspected.verdict === "valid" ? shared : 0]).toEqual([0, 0]);
      expect(errorsOf(inspected).length).toBeLessThan(2);
      expect(inspected.findings).toEqual(decode(bytes, { format: "garmin-bitmap" }).findings);
    }),
    { seed: 3, numRuns: 600 },
  );
});

it("finds the first byte over any limit", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 12 }), fc.nat(255), (bytes, limit) => {
      expect(firstOver(bytes, limit)).toBe(bytes.findIndex((byte) => byte > limit));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

describe("raw rows with padding", () => {
  const [width, height, stride] = [13, 30, 16];
  const pixels = Uint16Array.from({ length: width * height }, (_, at) => 1 + (at % 7));
  const block = writeBlock({ width, height, bpp: 8, stride, flags: 0, map: [], pixels });

  it.each([
    [0, [9]],
    [0, Array(37).fill(9)],
    [1, []],
    [40, []],
  ])("place a loss of %i bytes or a gain of %j, and trust only the rows before it", (lost, inserted) => {
    for (let row = 4; row < 24; row++) {
      const offset = 21 + row * stride + 5;
      const read = decode(spliced(block, offset, lost, inserted));
      expect(errorsOf(read)).toMatchObject([{ code: "garmin.row.shifted" }]);
      expect(offset - errorsOf(read)[0].offset).toBeLessThan(2 * stride);
      expect(read.images[0].trustedPixels).toBeLessThanOrEqual(row * width + 5);
      expect(read.images[0].trustedPixels).toBeGreaterThan((row - 2) * width);
    }
  });

  it("stay valid with slack after them, also under another writer's padding", () => {
    const padded = block.map((byte, at) => (at >= 21 && byte === 0 ? 0xee : byte));
    for (const bytes of [block, padded]) expect(decode(concatBytes([bytes, new Uint8Array(3)])).verdict).toBe("valid");
  });
});

it("calls one LZW code too many an overrun, also when it and the end code fit in the last bytes", () => {
  for (let width = 2; width < 60; width++) {
    const pixels = Uint16Array.from({ length: width + 1 }, (_, at) => Number(at === width));
    const longer = writeBlock({ width: width + 1, height: 1, bpp: 8, stride: width + 1, flags: 8, map: [], pixels });
    const read = decode(patched(patched(longer, 9, [width]), 17, [width]));
    expect(errorsOf(read), `width ${width}`).toMatchObject([{ code: "garmin.lzw.overrun" }]);
  }
});

describe("a raw alpha map that would also read as 8-bit codes", () => {
  const original = corpusFile("garmin/rgb565-lzw-raw-alpha.mcb");
  const [{ streams, pixels, alpha }] = decode(original).images;
  const endCode = streams[1].offset - 1;
  const shorter = spliced(original, endCode, 1);
  new DataView(shorter.buffer, shorter.byteOffset).setUint32(4, shorter.length - 8);

  it.each([
    ["missing", shorter],
    ["garbled", patched(original, endCode, [0x70])],
  ])("is read raw when the end code is %s", (_, bytes) => {
    const { images, findings } = decode(bytes, { colorMode: "rgb565" });
    expect(images).toMatchObject([{ pixels, alpha }]);
    expect(findings).toMatchObject([{ code: "garmin.lzw.no-end-code" }]);
  });
});
