import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { indexedPicture, lighthouse } from "../../../corpus/recipes/pictures.js";
import { toColors } from "../../../src/core/rgba.js";
import { exportPng, importPng } from "../../../src/formats/png-image/index.js";
import { decode, encode } from "../../../src/index.js";
import { bytesOf, drawn, EXAMPLE, EXAMPLE_JSON, EXAMPLE_OBJECT, readMap, textOf } from "../../support/pmap.js";
import { corpusFile } from "../../support/project.js";

const FORMS = ["pmap", "pmap-json", "png-pmap"];
const RUNS = { seed: 2025, numRuns: 60 };
const COLORS = [0xff0000ff, 0x00ff00ff, 0x0000ffff, 0];
const picture = (rows) =>
  indexedPicture(rows.indexOf("/"), rows.split("/").length, COLORS, (x, y) => "RGB.".indexOf(rows.split("/")[y][x]));

const pictures = (color) =>
  fc
    .tuple(fc.integer({ min: 1, max: 24 }), fc.integer({ min: 1, max: 24 }))
    .chain(([width, height]) =>
      fc
        .array(color, { minLength: width * height, maxLength: width * height })
        .map((colors) => ({ width, height, pixels: Uint32Array.from(colors), model: "rgba8888" })),
    );
const opaque = fc.oneof(
  fc.constantFrom(...COLORS.slice(0, 3)),
  fc.nat(0xffffff).map((rgb) => rgb * 256 + 255),
);

function expectSamePicture(bytes, image) {
  const { verdict, images } = decode(bytes);
  expect([verdict, images[0].width, images[0].height]).toEqual(["valid", image.width, image.height]);
  expect(toColors(images[0]).join()).toBe(toColors(image).join());
}

it("writes colours as they first appear, and positions in scan order", () => {
  expect(textOf(encode(picture("RRB/GBB"), "pmap"))).toBe("3\n#FF0000 2 0;0 1;0\n#0000FF 3 2;0 1;1 2;1\n#00FF00 1 0;1");
  expect(textOf(encode(picture("RRB/GBB"), "pmap-json"))).toBe(EXAMPLE_JSON);
});

it.each(["pmap", "pmap-json"])("keeps no metadata for a %s as PyPalette writes it", (format) => {
  expect(decode(encode(lighthouse(20, 15), format)).images[0].meta).toEqual({});
});

describe("decode(encode(x)) is x", () => {
  it.each(FORMS)("in %s, with clear pixels inside the picture", (format) => {
    const property = fc.property(pictures(fc.oneof(opaque, fc.constant(0))), (image) => {
      image.pixels[image.pixels.length - 1] |= 255;
      expectSamePicture(encode(image, format), image);
    });
    fc.assert(property, RUNS);
  });

  it("in JSON, with any alpha", () => {
    const anyColor = fc.oneof(
      fc.constant(0),
      fc.nat().map((value) => (value * 3) >>> 0),
    );
    fc.assert(
      fc.property(pictures(anyColor), fc.boolean(), (image, sparse) =>
        expectSamePicture(encode({ ...image, format: "pmap-json", meta: { sparse } }, "pmap-json"), image),
      ),
      RUNS,
    );
  });

  it.each(FORMS)("in %s, whatever stale metadata says", (format) => {
    const lists = {
      colors: fc.array(fc.constantFrom(...COLORS, 0x12345678)),
      unused: fc.array(fc.nat(5)),
      positions: fc.array(fc.nat(700)),
    };
    const property = fc.property(pictures(opaque), fc.record(lists), (image, meta) =>
      expectSamePicture(encode({ ...image, format, meta }, format), image),
    );
    fc.assert(property, RUNS);
  });
});

it.each(["RG./BR.", "RGB/..."])("refuses to cut the clear edge off %s, which JSON holds", (rows) => {
  expect(() => encode(picture(rows), "pmap")).toThrow(/right or bottom edge/);
  expect(() => encode(picture(rows), "png-pmap")).toThrow(/right or bottom edge/);
  expect(drawn(decode(encode(picture(rows), "pmap-json")).images[0])).toBe(rows);
});

it("lists clear and translucent pixels under their RGB once the loss is accepted, as PyPalette does", () => {
  const image = { width: 3, height: 1, pixels: Uint32Array.of(0xff000080, 0xff0000ff, 0x00ff0000), model: "rgba8888" };
  expect(() => encode(image, "pmap")).toThrow(/alpha/);
  expect(textOf(encode(image, "pmap", { lossy: true }))).toBe("2\n#FF0000 2 0;0 1;0\n#00FF00 1 2;0");
});

describe("a file comes back byte for byte, also by way of a PNG", () => {
  const sparseJson = { 1: { hex: "#00000000", positions: [{ x: 1, y: 2 }] }, 2: EXAMPLE_OBJECT[1] };
  it.each([
    ["entries out of order", EXAMPLE],
    ["positions out of order", "2\n#0000FF 3 2;1 0;0 1;0\n#FF0000 1 0;1"],
    ["lower case, CRLF and a final line ending", `${EXAMPLE.toLowerCase()}\n`.replaceAll("\n", "\r\n")],
    ["UTF-16BE", Buffer.from(`\ufeff${EXAMPLE}`, "utf16le").swap16()],
    ["JSON with tabs", JSON.stringify(EXAMPLE_OBJECT, null, "\t")],
    ["JSON on one line", JSON.stringify(EXAMPLE_OBJECT)],
    ["JSON with listed and unlisted clear pixels", JSON.stringify(sparseJson, null, 2)],
    ["unused JSON colours", corpusFile("pmap/json-unused.pmap")],
    ["more than 256 colours", corpusFile("pmap/many-colors.pmap")],
    ["a PNG", corpusFile("pmap/embedded.png")],
    ["a PNG with alpha", corpusFile("pmap/findings/alpha.png")],
    ["a PNG with zTXt", corpusFile("pmap/embedded-ztxt.png")],
  ])("with %s", (_, content) => {
    const { format, images } = readMap(content);
    expect(textOf(encode(images[0], format))).toBe(textOf(bytesOf(content)));
    expect(textOf(encode(importPng(exportPng(images[0])).image, format))).toBe(textOf(bytesOf(content)));
  });
});

it.each(FORMS)("shows a changed pixel in %s", (format) => {
  const [image] = decode(encode(picture("RRB/GBB"), format)).images;
  image.pixels[0] = image.pixels[3];
  const read = decode(encode(image, format));
  expect([read.verdict, drawn(read.images[0])]).toEqual(["valid", "GRB/GBB"]);
});
