import { describe, expect, it } from "vitest";
import { indexedPicture, RAINBOW } from "../../../corpus/recipes/pictures.js";
import { patched } from "../../../corpus/recipes/recipe.js";
import { contains, findNode } from "../../../src/core/node.js";
import { encode } from "../../../src/formats/encode/encode.js";
import { factsOf } from "../../../src/viewer/model/facts.js";
import { hexCells } from "../../../src/viewer/model/hex-cells.js";
import { Mark } from "../../../src/viewer/model/pixel-marks.js";
import { resolve } from "../../../src/viewer/model/selection.js";
import { initialState, reduce } from "../../../src/viewer/model/state.js";
import { TreeRows } from "../../../src/viewer/model/tree-rows.js";
import { corpusFile } from "../../support/project.js";
import { archiveOf, copiedRow, marked, openBytes, openSample, range, samplePaths } from "../samples.js";

describe("a row of literals and its copy", () => {
  const file = openBytes(copiedRow());
  const stream = file.pictures.infos[0].streams[0].offset;

  it("leads from a literal pixel to its own byte, and back", () => {
    expect(resolve(file, { kind: "pixel", picture: 0, pixel: 5 }).cursor).toBe(stream + 5);
    const selection = resolve(file, { kind: "byte", offset: stream + 5 });
    expect(selection).toMatchObject({ pixel: 5, spans: [{ offset: stream, length: 8 }], node: { name: "pixel_data" } });
  });

  it("shows the source of a copy in pixels, bytes and words", () => {
    const selection = resolve(file, { kind: "pixel", picture: 0, pixel: 11 });
    expect(marked(selection)).toEqual(range(8, 8));
    expect(marked(selection, Mark.source)).toEqual(range(0, 8));
    const marks = hexCells(file, { offset: stream + 7, length: 3 }, selection).map(
      ({ tone, mark }) => `${tone} ${mark}`,
    );
    expect(marks).toEqual(["literal source", "copy lit", "copy lit"]);
    expect(factsOf(file, selection)[1].facts).toContainEqual({
      label: "copies",
      text: "pixel 3,0",
      target: { kind: "pixel", picture: 0, pixel: 3 },
    });
  });

  it("lights only the pixels of a range of bytes", () => {
    expect(marked(resolve(file, { kind: "byte", offset: stream + 2, anchor: stream + 4 }))).toEqual([2, 3, 4]);
  });

  it("links a palette entry and its pixels both ways", () => {
    const byColor = resolve(file, { kind: "color", picture: 0, value: 3 });
    expect(marked(byColor)).toEqual([2, 10]);
    expect([...file.source.bytes.subarray(byColor.cursor, byColor.cursor + 3)]).toEqual([0, 0, 255]);
    const byByte = resolve(file, { kind: "byte", offset: byColor.cursor + 1 });
    expect([byByte.color, marked(byByte)]).toEqual([3, [2, 10]]);
  });

  it("gives a header byte its field and documentation, and no pixel", () => {
    const selection = resolve(file, { kind: "byte", offset: 24 });
    expect(marked(selection)).toEqual([]);
    expect(factsOf(file, selection)).toMatchObject([
      {
        kind: "Field",
        title: expect.stringMatching(/width$/),
        facts: [{ text: "8" }, { text: "4 bytes at 24 (0x18)" }],
      },
      { kind: "Byte", facts: [{ text: "8 · 0b00001000" }, { text: "8 LE · 2048 BE" }, {}] },
    ]);
  });
});

it("does not take a packet with an opcode for bare pixel values", () => {
  const image = { width: 3, height: 1, model: "rgb565", pixels: Uint16Array.of(0x2104, 0x2105, 0x2126) };
  const selection = resolve(openBytes(encode(image, "pms16")), { kind: "pixel", picture: 0, pixel: 2 });
  expect(selection.packets).toMatchObject([{ count: 3, length: 6, kind: { name: "group" } }]);
  expect(selection.cursor).toBe(selection.packets[0].offset);
});

it.each([
  ["garmin/lighthouse.mcb", 3],
  ["garmin/rgb565-alpha.mcb", 14],
])("finds the byte of a pixel in the raw rows of %s", (path, byteOfPixel7) => {
  const file = openSample(path);
  const { cursor } = resolve(file, { kind: "pixel", picture: 0, pixel: 7 });
  expect(cursor - file.pictures.infos[0].streams[0].offset).toBe(byteOfPixel7);
});

it("shows the PNGs packed in a program, whose bytes make all their pixels", () => {
  const file = openSample("prg/lighthouse.prg");
  const { index, offset, width, height } = file.pictures.infos.find(({ format }) => format === "png");
  const { picture, marks } = resolve(file, { kind: "byte", offset: offset + 50 });
  expect([picture, marks.litCount]).toEqual([index, width * height]);
});

it("keeps a packet in its stream's field where a wrong offset lays the palette over it", () => {
  const bytes = corpusFile("pms/lighthouse.pms");
  const file = openBytes(patched(bytes, 36, bytes.subarray(32, 36)));
  expect(resolve(file, { kind: "pixel", picture: 0, pixel: 0 }).node.name).toBe("pixel_data");
});

it("lights the doubtful pixels for an only error that names none", () => {
  const file = openBytes(patched(corpusFile("pkm/lighthouse.pkm"), 10 + 14 * 3, [200]));
  const selection = resolve(file, { kind: "finding", finding: file.findings[0] });
  expect(marked(selection)).toHaveLength(12);
  expect(marked(selection)).toEqual(marked(resolve(file, { kind: "color", picture: 0, value: 14 })));
});

it("gives a pixel with alpha a packet of each plane, and lights that of the colour", () => {
  const { packets, marks } = resolve(openSample("pms/lighthouse-alpha.pms"), { kind: "pixel", picture: 0, pixel: 100 });
  expect(packets.map(({ plane }) => plane)).toEqual([0, 1]);
  expect(marks.litCount).toBe(packets[0].count);
});

it("takes a cut file's error to the last byte and the missing pixels, which use no colour", () => {
  const file = openBytes(corpusFile("pkm/lighthouse.pkm").subarray(0, 1900));
  const selection = resolve(file, { kind: "finding", finding: file.findings[0] });
  expect([selection.cursor, marked(selection)]).toEqual([1899, range(1666, 1406)]);
  expect(marked(resolve(file, { kind: "color", picture: 0, value: 0 })).at(-1)).toBeLessThan(1666);
  expect(resolve(file, { kind: "pixel", picture: 0, pixel: 3000 }).spans).toEqual([]);
});

it("links the pictures of an archive too large to keep decoded", () => {
  const pictureOf = (value) => indexedPicture(1024, 1024, RAINBOW, () => value);
  const [first, last] = [1, 2].map((value) => encode(pictureOf(value), "pms8"));
  const file = openBytes(archiveOf([...Array(8).fill(first), last]));
  const selection = resolve(file, { kind: "pixel", picture: 8, pixel: 0 });
  expect(contains(file.pictures.infos[8].streams[0], selection.cursor)).toBe(true);
  expect(resolve(file, { kind: "byte", offset: selection.cursor }, 0).picture).toBe(8);
  expect([0, 8].map((index) => file.pictures.get(index).image.pixels[0])).toEqual([1, 2]);
});

describe("the tree", () => {
  it("unfolds down to the selected packet, and folds again when the selection leaves", () => {
    const file = openBytes(copiedRow());
    const choose = (state, target, inTree = false) => reduce(file, state, { type: "select", target, inTree });
    const rowCount = ({ unfolded }) => new TreeRows(file, unfolded).count;
    const start = initialState(file);
    const inStream = choose(start, { kind: "pixel", picture: 0, pixel: 9 });
    const rows = new TreeRows(file, inStream.unfolded);
    expect(rows.at(rows.rowOf(inStream.selection)).packet.kind.name).toBe("copy above");
    expect(rows.count).toBe(rowCount(start) + 2);
    const elsewhere = { kind: "field", node: findNode(file.fields.root, "palette") };
    expect(rowCount(choose(inStream, elsewhere))).toBe(rowCount(start));
    expect(rowCount(choose(inStream, elsewhere, true))).toBe(rows.count);
  });

  it.each(samplePaths)("leads from any byte of %s to a row that holds it", (path) => {
    const file = openSample(path);
    const size = file.source.bytes.length;
    expect(hexCells(file, { offset: 0, length: size }).filter(({ tone }) => !tone)).toEqual([]);
    for (let offset = size - 1; offset >= 0; offset -= Math.ceil(size / 12)) {
      const { selection, unfolded } = reduce(file, initialState(file), {
        type: "select",
        target: { kind: "byte", offset },
      });
      const rows = new TreeRows(file, unfolded);
      const { packet, node } = rows.at(rows.rowOf(selection));
      expect(contains(packet ?? node, offset)).toBe(true);
      expect(factsOf(file, selection).at(-1).kind).toBe("Byte");
    }
    for (const finding of file.findings) {
      expect(factsOf(file, resolve(file, { kind: "finding", finding }))[0].doc).toBeTruthy();
    }
  });
});
