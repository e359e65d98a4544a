import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { imagesWithin } from "../../../fuzz/arbitraries/images.js";
import { variants } from "../../../fuzz/arbitraries/index.js";
import { alphaOf, packColor } from "../../../src/core/color.js";
import { paletteColors, paletteFromColors } from "../../../src/core/palette.js";
import { toColors } from "../../../src/core/rgba.js";
import { adopt } from "../../../src/formats/encode/like.js";
import { pngTarget } from "../../../src/formats/encode/target.js";
import { decode, encode, toRgba, UsageError } from "../../../src/index.js";

const direct = (width, height, colorAt) => ({
  width,
  height,
  model: "rgba8888",
  pixels: new Uint32Array(width * height).map((_, pixel) => colorAt(pixel % width, Math.floor(pixel / width))),
});
const row = (...colors) => direct(colors.length, 1, (x) => colors[x]);
const indexed = (indices, colors) => ({
  width: indices.length,
  height: 1,
  model: "indexed",
  pixels: Uint8Array.from(indices),
  palette: paletteFromColors(colors),
});
const gradient = direct(64, 64, (x, y) => packColor(x * 4, y * 4, 128));
const written = (image, format, options) => decode(encode(image, format, options)).images[0];

function meanError(a, b) {
  const other = toRgba(b);
  return toRgba(a).reduce((sum, value, at) => sum + Math.abs(value - other[at]), 0) / (a.width * a.height * 3);
}

describe("a loss", () => {
  it.each([
    ["pms8", gradient, "4,096 colours are reduced to 256"],
    ["pkm", row(0x010203ff, 0xff), "colours are rounded to 6 bits a channel in 1 pixel (#010203 becomes #000000)"],
    ["pms16", row(0x010203ff), "colours are rounded to RGB565"],
    ["pms8", row(0xff000080, 0), "alpha is dropped in 2 pixels"],
    ["pmap", row(0xff000080), "alpha is dropped"],
    ["pmap", row(0xff0000ff, 0), "because a map has no size"],
  ])("is refused by name in %s (%#)", (format, image, loss) => {
    expect(() => encode(image, format)).toThrow(loss);
    expect(() => encode(image, format)).toThrow("--lossy");
    expect(decode(encode(image, format, { lossy: true })).verdict).toBe("valid");
  });

  it("is not seen in an unused palette entry, or in a colour under alpha 0", () => {
    expect(written(indexed([1], [0x01020380, 0xffffffff]), "pkm").pixels[0]).toBe(1);
    expect(toColors(written(row(0x01020300), "pms16"))[0]).toBe(0);
  });

  it("by rounding keeps indices and palette order", () => {
    const back = written(indexed([2, 0, 1], [0xfefefeff, 0x010101ff, 0x000000ff]), "pkm", { lossy: true });
    expect([...back.pixels]).toEqual([2, 0, 1]);
    expect([...paletteColors(back.palette).subarray(0, 3)]).toEqual([0xffffffff, 0xff, 0xff]);
  });

  it("of alpha keeps the colour under it", () => {
    expect([...toColors(written(row(0x11223300, 0x44556680), "pms8", { lossy: true }))]).toEqual([
      0x112233ff, 0x445566ff,
    ]);
  });

  it("of colours stays small, and spares a rare one", () => {
    const image = { ...gradient, pixels: gradient.pixels.with(100, 0xffffffff) };
    const back = written(image, "pms8", { lossy: true });
    // An even 16x16 grid over red and green would be off by 8/3.
    expect(meanError(image, back)).toBeLessThan(3);
    expect(toColors(back)[100]).toBe(0xffffffff);
  });

  it("is spread by dithering, so that an area keeps its mean", () => {
    const flat = direct(32, 32, () => packColor(4, 0, 0));
    const meanRed = (dither) =>
      toColors(written(flat, "pms16", { lossy: true, dither })).reduce((sum, color) => sum + (color >>> 24), 0) / 1024;
    expect(meanRed(false)).toBe(0);
    expect(meanRed(true)).toBeCloseTo(4, 0);
  });

  it("once accepted gives a valid file of any picture, in which opaque stays opaque", () => {
    const images = imagesWithin(pngTarget.encoder.gamut).filter(({ pixels }) => pixels.length < 2000);
    const property = fc.property(images, fc.constantFrom(...variants), fc.boolean(), (image, variant, dither) => {
      const { format, options } = variant;
      const bytes = encode(image, format, { ...options, lossy: true, dither });
      const { verdict, images } = decode(bytes, { colorMode: options.colorMode });
      expect(verdict).toBe("valid");
      const after = toColors(images[0]);
      expect(toColors(image).every((color, at) => alphaOf(color) < 255 || alphaOf(after[at]) === 255)).toBe(true);
    });
    fc.assert(property, { seed: 3, numRuns: 60, endOnFailure: true, includeErrorInReport: true });
  });
});

describe("a hand-made request", () => {
  const good = row(0xff);

  it.each([
    ["expected a picture", undefined, "pkm", {}],
    ["whole numbers above 0", { ...good, width: 0 }, "pkm", {}],
    ["image.model must be one of", { ...good, model: "rgb" }, "pkm", {}],
    ["must be a Uint32Array here, not Uint8Array", { ...good, pixels: new Uint8Array(4) }, "pkm", {}],
    ["has 1 values, but 2x1 needs 2", { ...good, width: 2 }, "pkm", {}],
    ["image.alpha has 3 values", { ...good, alpha: new Uint8Array(3) }, "pms16", {}],
    ["needs image.palette", { ...good, model: "indexed" }, "pkm", {}],
    ["at most 65,535 pixels a side", direct(65_536, 1, () => 0xff), "pkm", {}],
    ['unknown format "gif"', good, "gif", {}],
    ["is a container", good, "ald", {}],
    ['has no writer "xsys35c"', good, "pkm", { writer: "xsys35c" }],
    ['unknown option "lossless"', good, "pkm", { lossless: true }],
    ["lossy must be a boolean", good, "pkm", { lossy: "no" }],
    ["needs --lossy", good, "pkm", { dither: true }],
  ])("is told: %s", (message, image, format, options) => {
    expect(() => encode(image, format, options)).toThrow(UsageError);
    expect(() => encode(image, format, options)).toThrow(message);
  });
});

describe("adopting an original", () => {
  const greys = Array.from({ length: 256 }, (_, level) => packColor(level, level, level));
  const original = written(indexed([7, 8, 9], greys), "pms8");

  it("gives a new colour the entry that its pixel has left, or else the last unused one", () => {
    const recoloured = adopt(row(greys[7], 0xff0000ff, greys[9]), original);
    expect([...recoloured.image.pixels]).toEqual([7, 8, 9]);
    expect(recoloured.notes).toEqual(["1 new colour put into the palette"]);
    expect([...adopt(row(greys[8], 0xff0000ff, greys[9]), original).image.pixels]).toEqual([8, 255, 9]);
  });

  it("counts a full palette as a loss", () => {
    const { image, losses } = adopt(row(...greys, 0x0a0a0bff), original, { forcePalette: true });
    expect(losses).toEqual(["the original's palette has no room for 1 new colour, so the nearest entries stand in"]);
    expect(image.palette).toEqual(original.palette);
    expect(image.pixels[256]).toBe(10);
  });
});
