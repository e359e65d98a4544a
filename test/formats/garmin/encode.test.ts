import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clock } from "../../../corpus/recipes/garmin-samples.js";
import { lighthouse565 } from "../../../corpus/recipes/pictures.js";
import { toColors } from "../../../src/core/rgba.js";
import { COLOR_MODE_NAMES } from "../../../src/formats/garmin/color-modes.js";
import { garminEncoder } from "../../../src/formats/garmin/encode/encoder.js";
import { writeBlock } from "../../../src/formats/garmin/encode/write-block.js";
import { exportPng, importPng } from "../../../src/formats/png-image/index.js";
import { decode, encode } from "../../../src/index.js";
import { corpusFile, corpusPath } from "../../support/project.js";
import { realFiles } from "../../support/real-files.js";

const FORMAT = "garmin-bitmap";
const same = (a, b) => a.length === b.length && a.every((value, at) => value === b[at]);
const imageOf = (name) => decode(corpusFile(`garmin/${name}.mcb`)).images[0];

/** What is left of a picture in an editor that keeps the metadata but only plain, visible colours. */
const asRgba = (image) => ({
  width: image.width,
  height: image.height,
  model: "rgba8888",
  pixels: toColors(image),
  format: image.format,
  meta: JSON.parse(JSON.stringify(image.meta)),
});

/** Encodes, checks that the result is valid and shows the same colours, and gives its metadata. */
function formOf(image, options = {}) {
  const { verdict, images } = decode(encode(image, FORMAT, options), { colorMode: options.colorMode });
  expect(verdict).toBe("valid");
  expect(same(toColors(images[0]), toColors(image))).toBe(true);
  return images[0].meta;
}

const blocks = [
  ...readdirSync(corpusPath("garmin"))
    .filter((path) => path.endsWith(".mcb"))
    .map((path) => ({ path, read: () => corpusFile(`garmin/${path}`) })),
  ...realFiles(["garmin"]).filter(({ format }) => format === FORMAT),
];

it.each(blocks)("$path comes back byte for byte through PNG and through plain RGBA", ({ read }) => {
  const [image] = decode(read()).images;
  for (const copy of [image, importPng(exportPng(image)).image, asRgba(image)]) {
    expect(same(encode(copy, FORMAT), read())).toBe(true);
  }
});

it("rewrites any valid block from its values and from its colours", () => {
  const anyBlock = fc
    .record({
      width: fc.integer({ min: 1, max: 40 }),
      height: fc.integer({ min: 1, max: 30 }),
      bpp: fc.constantFrom(1, 2, 4, 8, 16),
      padding: fc.nat(5),
      flags: fc.subarray([0x17, 0x08, 0x2020]).map((bits) => bits.reduce((all, bit) => all | bit, 0)),
      map: fc.oneof(fc.constant([]), fc.array(fc.oneof(fc.nat(70), fc.nat(65535), fc.constant(0xffffffff)))),
      noise: fc.uint16Array({ minLength: 1, maxLength: 700, size: "max" }),
    })
    .map(({ padding, noise, ...block }) => {
      const { width, height, bpp, map } = block;
      const values = Math.min(2 ** bpp, map.length || 65536);
      const pixels = new Uint16Array(width * height).map((_, at) => noise[at % noise.length] % values);
      const alpha = Uint8Array.from(pixels, (_, at) => noise[(at * 3) % noise.length]);
      return writeBlock({ ...block, stride: Math.ceil((width * bpp) / 8) + padding, pixels, alpha });
    });
  fc.assert(
    fc.property(anyBlock, fc.option(fc.constantFrom(...COLOR_MODE_NAMES), { nil: undefined }), (bytes, colorMode) => {
      const { verdict, images } = decode(bytes, { colorMode });
      expect(verdict).toBe("valid");
      expect(same(encode(images[0], FORMAT), bytes)).toBe(true);
      expect(same(encode(asRgba(images[0]), FORMAT), bytes)).toBe(true);
    }),
    { seed: 11, numRuns: 300 },
  );
});

it.each(COLOR_MODE_NAMES)("rounds a colour to one that %s then holds", (colorMode) => {
  const { nearest } = garminEncoder.gamut(clock(1, [0]), { colorMode });
  const colors = Uint32Array.from(
    fc.sample(fc.uint32Array({ minLength: 1, maxLength: 1 }), { seed: 5, numRuns: 2000 }),
    ([color]) => nearest(color),
  );
  expect(same(colors.map(nearest), colors)).toBe(true);
  expect(formOf({ width: 50, height: 40, model: "rgba8888", pixels: colors }, { colorMode }).colorMode).toBe(colorMode);
});

describe("an edited picture", () => {
  it.each(["lighthouse", "lighthouse-lzw", "rgb565-alpha", "mono", "api1"])("shows a changed pixel in %s", (name) => {
    const image = imageOf(name);
    image.pixels[image.pixels.length >> 1] ^= 1;
    expect(same(decode(encode(image, FORMAT)).images[0].pixels, image.pixels)).toBe(true);
  });

  it("gets a new map entry while the depth has room, and then a greater depth", () => {
    const image = asRgba(imageOf("findings/color-mode"));
    image.pixels[0] = 0x00ff00ff;
    expect(formOf(image)).toMatchObject({ bpp: 2, map: [0xffffffff, 0xffdf, 0xf800, 0x07e0] });
    image.pixels[1] = 0x0000ffff;
    expect(formOf(image)).toMatchObject({ bpp: 4, colorMode: "rgb565" });
  });

  it("keeps its indices when a palette entry changes", () => {
    const image = imageOf("findings/color-mode");
    image.palette.set([0, 255, 0, 255], 4);
    expect(formOf(image).map).toEqual([0xffffffff, 0x07e0, 0xf800]);
  });

  it("keeps its alignment and its header's form at another size", () => {
    const resized = (name) => ({
      ...asRgba(imageOf(name)),
      width: 5,
      height: 2,
      pixels: new Uint32Array(10).fill(0xff),
    });
    expect(formOf(resized("argb1555")).stride).toBe(32);
    expect(formOf(resized("api1"))).toMatchObject({ stride: 8, paddedWidth: 8 });
  });

  it("is rounded to its watch's palette only when that is allowed", () => {
    const image = asRgba(imageOf("basic14"));
    image.pixels[0] = 0x010203ff;
    expect(() => encode(image, FORMAT)).toThrow(/14 colours of basic14.*--lossy/);
    expect(decode(encode(image, FORMAT, { lossy: true })).images[0].pixels[0]).toBe(3);
  });

  it("is never broken by metadata that does not fit", () => {
    const names = fc.constantFrom(
      "api1",
      "mono",
      "rgb222-map",
      "argb2222",
      "rgb565-alpha-api2",
      "rgb565-lzw-raw-alpha",
    );
    const changes = fc.record(
      {
        bpp: fc.constantFrom(1, 8, 16),
        stride: fc.nat(99),
        flags: fc.nat(63),
        paddedWidth: fc.nat(99),
        width: fc.nat(40),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(names, names, changes, (pixelsFrom, metaFrom, changed) => {
        const image = { ...imageOf(pixelsFrom), meta: { ...imageOf(metaFrom).meta, ...changed } };
        expect(decode(encode(image, FORMAT)).verdict).toBe("valid");
      }),
      { seed: 2, numRuns: 100 },
    );
  });
});

describe("a new picture", () => {
  const [black, white, red] = [0x000000ff, 0xffffffff, 0xff0000ff];

  it.each([
    ["black and white", [black, white, black, white], { bpp: 1, map: [] }],
    ["four watch colours", [0, white, red, 0x55aa00ff], { bpp: 2, colorMode: "rgb222" }],
    [
      "dark colours, which could pass for a hardware palette",
      [0x000008ff, 0x000400ff, black, black],
      { colorMode: "rgb565" },
    ],
    ["a third of alpha", [0, 0xffffff55, red, black], { bpp: 2, colorMode: "argb2222" }],
    ["half alpha", [0, 0xff000080, red, black], { bpp: 16, flags: 0x17 }],
  ])("of %s gets the smallest form that reads back the same", (_, colors, form) => {
    expect(formOf(clock(32, colors), { compress: false })).toMatchObject(form);
  });

  it("is compressed unasked only when no option describes the target", () => {
    const image = clock(96, [0, white, red, black]);
    expect([formOf(image).flags, formOf(image, { align: 4 }).flags]).toEqual([8, 0]);
  });

  it("follows the options", () => {
    const options = { colorMode: "argb1555", bpp: 4, align: 32, compress: true };
    expect(formOf(clock(9, [0, white, red, black]), options)).toMatchObject({ bpp: 4, stride: 32, flags: 0x2028 });
  });

  it("is refused when the options cannot be met", () => {
    expect(() => encode(lighthouse565(20, 20), FORMAT, { bpp: 2 })).toThrow(/reduced to 4.*--lossy/);
    expect(() => encode(lighthouse565(20, 20), FORMAT, { bpp: 3 })).toThrow(/1, 2, 4, 8 or 16/);
    expect(() => encode(lighthouse565(40000, 1), FORMAT, { bpp: 16 })).toThrow(/65,535 bytes/);
  });
});
