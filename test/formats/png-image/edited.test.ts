import { describe, expect, it } from "vitest";
import { loadRecipes } from "../../../corpus/recipes/load.js";
import { concatBytes, firstDifference } from "../../../src/core/bytes.js";
import { toColors } from "../../../src/core/rgba.js";
import { replaceColors } from "../../../src/formats/colors/replace.js";
import { adopt } from "../../../src/formats/encode/like.js";
import { walkChunks } from "../../../src/formats/png/walk.js";
import { exportPng, importPng } from "../../../src/formats/png-image/index.js";
import { decode, encode } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";

const BLACK = 0x000000ff;
const HEADER_END = 33;

/** Black is in every format's gamut, and a picture's own colours are in its format's. */
const EDITS = {
  mirrored: ({ width, height }, colors) => ({ width, height, pixels: colors.toReversed() }),
  "one pixel black": ({ width, height }, colors) => ({ width, height, pixels: colors.with(colors.length >> 1, BLACK) }),
  "three times as wide": ({ width, height }, colors) => ({
    width: width * 3,
    height,
    pixels: new Uint32Array(colors.length * 3).map((_, at) => colors[Math.floor(at / 3)]),
  }),
  cropped: (_, colors) => ({ width: 1, height: 1, pixels: colors.slice(-1) }),
};

/** As an editor saves it that keeps text chunks but writes RGBA. */
function savedWithChunkOf(original, edited) {
  const before = exportPng(original);
  const { offset, length } = [...walkChunks(before)].find(({ type }) => type === "tEXt");
  const after = exportPng(edited, { rgba: true });
  return concatBytes([
    after.subarray(0, HEADER_END),
    before.subarray(offset, offset + length),
    after.subarray(HEADER_END),
  ]);
}

function expectShows(image, original, wanted) {
  const { verdict, images } = decode(encode(image, original.format), { colorMode: original.meta.colorMode });
  expect(verdict).toBe("valid");
  expect(firstDifference(toColors(images[0]), wanted)).toBeUndefined();
}

const samples = (await loadRecipes())
  .filter(({ raises }) => !raises)
  .map(({ path }) => ({ path, original: decode(corpusFile(path)).images[0] }))
  .filter(({ original }) => original && original.pixels.length < 10_000)
  // An edit may leave these with a clear edge or a 257th colour, which is a loss.
  .filter(({ original }) => !(original.format.includes("pmap") && toColors(original).includes(0)))
  .filter(({ original }) => new Set(toColors(original)).size !== 256);

describe.each(samples)("an edit of corpus/$path", ({ original }) => {
  const colors = toColors(original);

  it("is not undone by the original's metadata", () => {
    for (const edit of Object.values(EDITS)) {
      const edited = { ...edit(original, colors), model: "rgba8888" };
      expectShows(importPng(savedWithChunkOf(original, edited)).image, original, edited.pixels);
      expectShows(adopt(edited, original, { forcePalette: true }).image, original, edited.pixels);
    }
  });

  it("by replacing a colour shows in the output", () => {
    const wanted = colors.map((color) => (color === colors[0] ? BLACK : color));
    expectShows(replaceColors(original, new Map([[colors[0], BLACK]])).image, original, wanted);
  });
});
