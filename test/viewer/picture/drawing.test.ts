import { describe, expect, it } from "vitest";
import { indexedPicture, RAINBOW } from "../../../corpus/recipes/pictures.js";
import { Mark } from "../../../src/viewer/model/pixel-marks.js";
import { fitted, pixelUnder, revealing, zoomed } from "../../../src/viewer/picture/camera.js";
import { legendOf, OVERLAYS, plainLayer } from "../../../src/viewer/picture/overlays.js";
import { LIT_OUTLINE, paint } from "../../../src/viewer/picture/paint.js";
import { corpusFile } from "../../support/project.js";
import { copiedRow, openBytes, openSample } from "../samples.js";

describe("the camera", () => {
  const [picture, view] = [
    { width: 100, height: 50 },
    { width: 400, height: 300 },
  ];

  it("fits with whole pixels, and knows where the picture ends", () => {
    const camera = fitted(picture, view);
    const corners = [49, 50, 349, 350].map((x) => pixelUnder({ x, y: 75 }, camera, picture, view));
    expect([camera.zoom, corners]).toEqual([3, [undefined, 0, 99, undefined]]);
  });

  it("keeps the pixel under the pointer while zooming", () => {
    const camera = zoomed(fitted(picture, view), 4, { x: 61, y: -20 }, picture, view);
    expect([camera.zoom, pixelUnder({ x: 261, y: 130 }, camera, picture, view)]).toEqual([12, 18 * 100 + 70]);
  });

  it("moves only for a selection out of view", () => {
    const camera = { x: 10, y: 10, zoom: 20 };
    expect(revealing(camera, { left: 12, right: 90, top: 9, bottom: 9 }, view)).toBe(camera);
    expect(revealing(camera, { left: 80, right: 80, top: 9, bottom: 9 }, view)).toEqual({ x: 80.5, y: 10, zoom: 20 });
  });
});

describe("painting", () => {
  const layer = plainLayer(indexedPicture(3, 1, RAINBOW, (x) => 100 + x));
  const middleRow = (scene) => [
    ...paint({ layer, origin: { x: 1, y: 0 }, zoom: 3, grid: false, ...scene }, { width: 11, height: 3 }).slice(11, 22),
  ];
  const [a, b, c] = RAINBOW.slice(100);

  it("enlarges pixels exactly, and leaves the rest clear", () => {
    expect(middleRow({})).toEqual([0, a, a, a, b, b, b, c, c, c, 0]);
  });

  it("keeps the colour of lit pixels, outlines them and dims the others", () => {
    const row = middleRow({ marks: Uint8Array.of(0, Mark.lit, 0) });
    expect(row.slice(3, 8)).toEqual([LIT_OUTLINE, b, b, b, LIT_OUTLINE]);
    expect(row[1]).not.toBe(a);
  });

  it("draws a grid line at the start of each pixel", () => {
    expect(
      middleRow({ grid: true })
        .slice(4, 7)
        .map((color) => color === b),
    ).toEqual([false, true, true]);
  });
});

describe("overlays", () => {
  const layerOf = (file, id) => OVERLAYS.find((overlay) => overlay.id === id).layerOf(file.pictures.get(0).image);
  const legend = (file, id) => legendOf(layerOf(file, id)).map(({ shade, count }) => `${count} ${shade.label}`);

  it("sort pixels by packet kind and by cost", () => {
    expect(legend(openBytes(copiedRow()), "packets").sort()).toEqual(["8 copy above", "8 literals"]);
    expect(legend(openBytes(copiedRow()), "cost")).toEqual(["8 under 1", "8 1 to 2"]);
  });

  it("mark what a cut file lacks", () => {
    expect(legend(openBytes(corpusFile("pkm/lighthouse.pkm").subarray(0, 1900)), "trust")).toEqual(["1406 missing"]);
  });

  it("show the alpha plane in grey", () => {
    const file = openSample("pms/lighthouse-alpha.pms");
    const { alpha } = file.pictures.get(0).image;
    const colors = new Uint32Array(alpha.length);
    layerOf(file, "alpha").readColors(colors, 0);
    expect(colors).toEqual(Uint32Array.from(alpha, (value) => value * 0x01010100 + 255));
  });

  it("tell packet kinds apart without colour", () => {
    const patterns = layerOf(openSample("pms/every-opcode-16.pms"), "packets").shades.map(
      ({ pattern }) => pattern?.isLine,
    );
    expect(new Set(patterns).size).toBe(patterns.length);
  });
});
