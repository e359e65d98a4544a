import { expect, it } from "vitest";
import { lighthouse } from "../../../corpus/recipes/pictures.js";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { concatBytes } from "../../../src/core/bytes.js";
import { toColors } from "../../../src/core/rgba.js";
import { textBody } from "../../../src/formats/png/text.js";
import { walkChunks } from "../../../src/formats/png/walk.js";
import { writeChunk } from "../../../src/formats/png-image/chunks.js";
import { exportPng, importPng } from "../../../src/formats/png-image/index.js";
import { decode, encode, inspect } from "../../../src/index.js";
import { bytesOf, EXAMPLE, errorsOf, readMap, textOf } from "../../support/pmap.js";
import { corpusFile } from "../../support/project.js";
import { coverage } from "../../support/tree.js";

const MAP_START = 33 + "....tEXtPMAP\0".length;
const png = encode(lighthouse(6, 5), "png-pmap");
const codes = (bytes) => errorsOf(decode(bytes)).map(({ code }) => code);
const plain = (image) => exportPng(image, { metadata: false });
const withChunk = (image, type, body) => spliced(plain(image), 33, 0, writeChunk(type, body));
const example = readMap(EXAMPLE).images[0];

it("lays the chunks out as PyPalette does", () => {
  expect([...walkChunks(png)].map(({ type }) => type)).toEqual(["IHDR", "tEXt", "IDAT", "IEND"]);
  expect([png[24], png[25], decode(png).images[0].offset]).toEqual([8, 6, 0]);
});

it("leaves a plain PNG unrecognized, whole or cut", () => {
  for (const bytes of [plain(example), plain(example).subarray(0, 50)]) {
    expect(decode(bytes, { fileName: "a.png" }).verdict).toBe("unrecognized");
  }
});

it("reports every cut after the keyword once, at the cut", () => {
  for (let length = MAP_START; length < png.length; length++) {
    const read = inspect(png.subarray(0, length));
    expect(errorsOf(read).map(({ code, offset }) => [code, offset])).toEqual([["png.truncated", length]]);
    expect(coverage(read.tree, length)).toEqual({ uncovered: 0, shared: 0 });
  }
});

it("finds every changed byte, and trusts no wrong pixel", () => {
  const colors = toColors(lighthouse(6, 5));
  for (let offset = 0; offset < png.length; offset++) {
    const read = inspect(patched(png, offset, [png[offset] ^ 1]));
    expect(read.verdict, `byte ${offset}`).not.toBe("valid");
    expect(errorsOf(read).length, `byte ${offset}`).toBeLessThan(2);
    expect(coverage(read.tree, png.length)).toEqual({ uncovered: 0, shared: 0 });
    const [image] = read.images;
    expect(image ? toColors(image).some((color, at) => !image.trust?.[at] && color !== colors[at]) : false).toBe(false);
  }
});

it.each([1, 9])("gives one error for %i bytes lost from the map", (count) => {
  expect(codes(spliced(png, 100, count))).toEqual(["png.chunk.framing"]);
});

it.each([0, 0xa7])("gives one error when bytes of %i stand in for the end of the file", (fill) => {
  for (let offset = MAP_START; offset < png.length - 12; offset += 5) {
    expect(codes(png.slice().fill(fill, offset)), `from ${offset}`).toHaveLength(1);
  }
});

it("places a fault of the map in the file, and in the map's lines", () => {
  const bytes = withChunk(example, "iTXt", textBody("iTXt", "PMAP", bytesOf(EXAMPLE.replace("0;1", "0,1"))));
  expect(errorsOf(decode(bytes))).toMatchObject([{ offset: textOf(bytes).indexOf("0,1"), line: 3, column: 11 }]);
});

it("reads a compressed iTXt chunk", () => {
  expect(decode(withChunk(example, "iTXt", textBody("iTXt", "PMAP", bytesOf(EXAMPLE), true))).verdict).toBe("valid");
});

it("reports a picture that was resized under its map", () => {
  const bytes = withChunk(lighthouse(6, 4), "tEXt", textBody("tEXt", "PMAP", bytesOf(EXAMPLE)));
  expect(errorsOf(decode(bytes))).toMatchObject([{ message: expect.stringMatching(/3x2.*6x4/) }]);
});

it("stops inflating a bomb", () => {
  const bomb = withChunk(example, "zTXt", textBody("zTXt", "PMAP", new Uint8Array(17 << 20)));
  expect(decode(bomb)).toMatchObject({ verdict: "refused", findings: [{ code: "limit.text" }] });
});

it("keeps the PNG's alpha and its other text when a pixel changes", () => {
  const source = corpusFile("pmap/findings/alpha.png");
  const note = writeChunk("tEXt", bytesOf("Title\0Flag"));
  const [image] = decode(concatBytes([source.subarray(0, -12), note, source.subarray(-12)])).images;
  image.pixels[0] = 1;
  const written = encode(image, "png-pmap");
  expect(decode(written).verdict).toBe("valid");
  expect(textOf(written)).toContain(textOf(note));
  expect(toColors(importPng(written).image)[0]).toBe(0xffffff80);
});

it.each([
  ["tEXt", "PMAP"],
  ["zTXt", "PMAP\0"],
  ["iTXt", "PMAP\0\0\0en"],
])("takes a %s chunk that ends before its text for damage", (type, body) => {
  const bytes = withChunk(example, type, bytesOf(body));
  const { verdict, tree } = inspect(bytes, { format: "png-pmap" });
  expect([verdict, coverage(tree, bytes.length)]).toEqual(["damaged", { uncovered: 0, shared: 0 }]);
});
