import fc from "fast-check";
import { fromRgb565, withAlpha } from "../../src/core/color.js";
import type { Gamut } from "../../src/core/encoder.js";
import type { Image } from "../../src/core/image.js";
import { paletteColors, paletteFromColors } from "../../src/core/palette.js";
import { cached } from "../../src/formats/encode/nearest.js";
import { type Size, sizes, valuesOf } from "./values.js";

/** The gamut may depend on the picture, as when alpha calls for another layout. */
export type GamutOf = (image: Image) => Gamut;

const anyColor = fc.integer({ min: 0, max: 0xffff_ffff });
const opaque = anyColor.map((color) => withAlpha(color, 255));

function indexedImages(size: Size, gamutOf: GamutOf): fc.Arbitrary<Image> {
  const entries = fc.oneof(
    fc.constant(256),
    fc.constantFrom(1, 2, 3, 4, 5, 16, 17, 255),
    fc.integer({ min: 1, max: 256 }),
  );
  const palettes = fc
    .tuple(entries, fc.constantFrom(opaque, fc.oneof(opaque, fc.constant(0)), anyColor))
    .chain(([count, color]) => fc.array(fc.noBias(color), { minLength: count, maxLength: count }));
  return fc.tuple(palettes, valuesOf(size)).map(([colors, values]) => {
    const withEntries = (palette: Uint8Array): Image => {
      const pixels = new Uint8Array(values.length).map((_, at) => values[at]! % (palette.length >> 2));
      return { ...size, model: "indexed", palette, pixels };
    };
    const free = withEntries(paletteFromColors(colors));
    const { maxColors, nearest } = gamutOf(free);
    const storable = paletteColors(free.palette!).map((color) => nearest(color));
    return withEntries(paletteFromColors(storable.subarray(0, Math.min(maxColors, storable.length))));
  });
}

function directImages(size: Size, gamutOf: GamutOf): fc.Arbitrary<Image> {
  return fc.tuple(valuesOf(size), fc.option(valuesOf(size), { freq: 2 })).map(([values, alphas]) => {
    const pixels = new Uint32Array(values.length).map((_, at) =>
      withAlpha(fromRgb565(values[at]!), (alphas?.[at] ?? 255) & 255),
    );
    const image: Image = { ...size, model: "rgba8888", pixels };
    const { maxColors, nearest } = gamutOf(image);
    const rounded = pixels.map(cached(nearest));
    const kept = new Set<number>();
    const storable = rounded.map((color) => {
      if (kept.size < maxColors) kept.add(color);
      return kept.has(color) ? color : rounded[0]!;
    });
    return { ...image, pixels: storable };
  });
}

/** Indexed and direct-colour pictures that lie within a gamut. */
export function imagesWithin(gamutOf: GamutOf): fc.Arbitrary<Image> {
  return sizes.chain((size) => fc.oneof(indexedImages(size, gamutOf), directImages(size, gamutOf)));
}
