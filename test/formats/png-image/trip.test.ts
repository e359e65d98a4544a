import { describe, expect, it } from "vitest";
import { loadRecipes } from "../../../corpus/recipes/load.js";
import { firstDifference } from "../../../src/core/bytes.js";
import { toColors } from "../../../src/core/rgba.js";
import { adopt } from "../../../src/formats/encode/like.js";
import { exportPng, importPng } from "../../../src/formats/png-image/index.js";
import { decode, encode } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";
import { hasRealFiles, realFiles } from "../../support/real-files.js";

/** With the text chunk, and as plain RGBA with the original's help. */
function expectLosslessTrips(bytes, isExact) {
  const { images, verdict } = decode(bytes);
  if (isExact) expect(images.length).toBeGreaterThan(0);
  for (const image of images.filter(({ pixels }) => pixels.length > 0)) {
    const back = importPng(encode(image, "png")).image;
    expect(firstDifference(toColors(back), toColors(image))).toBeUndefined();
    if (verdict !== "valid") continue;
    const expected = isExact ? bytes.subarray(image.offset, image.offset + image.length) : encode(image, image.format);
    const plain = importPng(exportPng(image, { rgba: true, metadata: false })).image;
    expect(firstDifference(encode(back, image.format), expected)).toBeUndefined();
    expect(firstDifference(encode(adopt(plain, image).image, image.format), expected)).toBeUndefined();
  }
}

const recipes = await loadRecipes();

describe("a trip to PNG and back", () => {
  it.each(recipes)("loses nothing of corpus/$path", ({ path }) => expectLosslessTrips(corpusFile(path), false));

  describe.skipIf(!hasRealFiles)("with files that other programs wrote (KT_REAL_FILES)", () => {
    const files = realFiles().filter(({ images }) => images?.length > 0);

    it("has files", () => expect(files.length).toBeGreaterThan(0));

    it.each(files)("loses nothing of $path", (file) => expectLosslessTrips(file.read(), file.reencodesExactly));
  });
});
