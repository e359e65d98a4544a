import picocolors from "picocolors";
import { describe, expect, it } from "vitest";
import { paletteColors, paletteFromColors } from "../../../src/core/palette.js";
import { toColors } from "../../../src/core/rgba.js";
import { parseRegion } from "../../../src/formats/colors/region.js";
import { parseReplacements, replaceColors } from "../../../src/formats/colors/replace.js";
import { colorLines, colorsJson } from "../../../src/report/colors.js";

const [RED, GREEN, BLUE] = [0xff0000ff, 0x00ff00ff, 0x0000ffff];
const image = {
  width: 3,
  height: 2,
  model: "indexed",
  palette: paletteFromColors([RED, GREEN, RED, BLUE, BLUE]),
  pixels: Uint8Array.of(0, 0, 1, 2, 1, 0),
};
const lines = (picture, region, inColor = false) => [
  ...colorLines(picture, { region, colors: picocolors.createColors(inColor), columns: 80 }),
];
const replaced = (picture, ...rules) => replaceColors(picture, parseReplacements(rules)).image;

describe("colour counts", () => {
  it("list colours, unused entries and duplicates", () => {
    expect(lines(image)).toEqual([
      "2 colours in 6 pixels",
      "  colour     pixels    share  index        within",
      "  #FF0000         4   66.67%  0 2          0,0,2,1",
      "  #00FF00         2   33.33%  1            1,0,2,1",
      "Palette: 5 entries, 2 unused, 2 duplicate colours",
      "  unused: 3-4",
      "  duplicate #FF0000: 0 2",
      "  duplicate #0000FF: 3-4",
    ]);
    expect(lines(image, undefined, true)[2]).toContain("\x1b[48;2;255;0;0m");
  });

  it("include both corners of a region, in either order, and cut it to the picture", () => {
    const { region, pixels, colors } = colorsJson(image, parseRegion("9,1,1,1"));
    expect([region, pixels]).toEqual([{ x1: 1, y1: 1, x2: 2, y2: 1 }, 2]);
    expect(colors).toMatchObject([
      { color: "#00FF00", count: 1, share: 0.5, positions: [[1, 1]] },
      { color: "#FF0000", count: 1, share: 0.5, positions: [[2, 1]] },
    ]);
    expect(lines(image, parseRegion("3,0,4,4"))).toEqual(["Region 3,0,4,4 lies outside the 3x2 picture"]);
  });

  it("leave out missing pixels", () => {
    expect(colorsJson({ ...image, trust: Uint8Array.of(0, 0, 1, 2, 2, 2) })).toMatchObject({
      pixels: 3,
      missingPixels: 3,
    });
  });

  it("fit 80 columns", () => {
    const palette = paletteFromColors(Array(256).fill(RED));
    const wide = { ...image, width: 999, height: 1, palette, pixels: new Uint8Array(999).map((_, x) => x * 2) };
    expect(Math.max(...lines(wide, parseRegion("0,0,998,0")).map((line) => line.length))).toBeLessThanOrEqual(80);
  });

  it.each(["1,2,3", "1,2,3,-4", "a,b,c,d", ""])("refuse the region '%s'", (text) => {
    expect(() => parseRegion(text)).toThrow("X1,Y1,X2,Y2");
  });
});

describe("replacing colours", () => {
  it("merges into an entry that is there", () => {
    const result = replaced(image, "#FF0000=#00ff00");
    expect([...result.pixels]).toEqual([1, 1, 1, 1, 1, 1]);
    expect(result.palette).toEqual(image.palette);
  });

  it("changes the entry for a new colour, and leaves the input alone", () => {
    expect([...paletteColors(replaced(image, "00FF00=123456").palette)]).toEqual([RED, 0x123456ff, RED, BLUE, BLUE]);
    expect(paletteColors(image.palette)[1]).toBe(GREEN);
  });

  it("swaps two colours", () => {
    const result = replaced(image, "#FF0000=#00FF00", "#00FF00=#FF0000");
    expect([...toColors(result)]).toEqual([GREEN, GREEN, RED, GREEN, RED, GREEN]);
  });

  it("keeps RGB565 while it can, and never rounds", () => {
    const direct = { width: 2, height: 1, model: "rgb565", pixels: Uint16Array.of(0xf800, 0x001f) };
    expect(replaced(direct, "#FF0000=#00FF00").pixels).toEqual(Uint16Array.of(0x07e0, 0x001f));
    expect([...toColors(replaced(direct, "#FF0000=#01020380"))]).toEqual([0x01020380, BLUE]);
  });

  it("refuses a malformed or contradictory rule", () => {
    expect(() => parseReplacements(["red=green"])).toThrow("is no replacement");
    expect(() => parseReplacements(["#FF0000=#000000", "#ff0000=#000001"])).toThrow("two different replacements");
  });
});
