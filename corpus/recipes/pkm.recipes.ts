import { asciiBytes, concatBytes } from "../../src/core/bytes.js";
import type { Image } from "../../src/core/image.js";
import { encode } from "../../src/formats/encode/encode.js";
import type { PkmField, PkmMeta } from "../../src/formats/pkm/meta.js";
import { indexedPicture, lighthouse, RAINBOW } from "./pictures.js";
import { patched, type Recipe, spliced } from "./recipe.js";

const STREAM = 780;

function pkm(image: Image, fields: PkmField[] = [], markers = [200, 201], writer = "grafx2"): Uint8Array {
  const meta: PkmMeta = { byteMarker: markers[0]!, wordMarker: markers[1]!, fields, trailer: "" };
  return encode({ ...image, format: "pkm", meta }, "pkm", { writer });
}

/** Four rows of one colour each, so the stream is four byte runs. */
const stripes = (fields?: PkmField[], markers?: number[]): Uint8Array =>
  pkm(
    indexedPicture(8, 4, RAINBOW, (_, y) => 30 + y * 40),
    fields,
    markers,
  );

const fault = (name: string, raises: string, why: string, make: () => Uint8Array): Recipe => ({
  path: `pkm/findings/${name}.pkm`,
  raises,
  why,
  make,
});

export const recipes: Recipe[] = [
  {
    path: "pkm/lighthouse.pkm",
    why: "A picture as GrafX2 saves it, with all three known fields and a CP437 comment.",
    make: () =>
      pkm(
        lighthouse(64, 48),
        [{ comment: "Phare à l'été" }, { screenWidth: 320, screenHeight: 256 }, { backColor: 9 }],
        [16, 17],
      ),
  },
  {
    path: "pkm/flag.pkm",
    why: "Word runs that cross row ends.",
    make: () =>
      encode(
        indexedPicture(40, 24, RAINBOW, (_, y) => [224, 255, 3][y >> 3]!),
        "pkm",
      ),
  },
  {
    path: "pkm/marker-pixels.pkm",
    why: "Pixels that equal the markers, which must be written as runs even when alone.",
    make: () => pkm(lighthouse(24, 18), [], [3, 10]),
  },
  {
    path: "pkm/unpacked.pkm",
    why: "Every pixel stored raw, as one third-party converter does.",
    make: () => pkm(lighthouse(20, 15), [{ screenWidth: 320, screenHeight: 200 }], undefined, "unpacked"),
  },
  {
    path: "pkm/all-colors.pkm",
    why: "All 256 indices, so no marker is free; written by the smallest writer.",
    make: () =>
      encode(
        indexedPicture(32, 16, RAINBOW, (x, y) => y * 16 + (x >> 1)),
        "pkm",
        { writer: "smallest" },
      ),
  },
  {
    path: "pkm/column.pkm",
    why: "Width 1.",
    make: () => pkm(indexedPicture(1, 24, RAINBOW, (_, y) => (y >> 2) * 37)),
  },
  fault("version", "pkm.header.signature", "Version 1 does not exist.", () => patched(stripes(), 3, [1])),
  fault("cut-in-palette", "pkm.header.truncated", "Ends inside the palette.", () => stripes().subarray(0, 40)),
  fault("zero-width", "pkm.header.zero-size", "The width is 0.", () => patched(stripes(), 6, [0, 0])),
  fault("equal-markers", "pkm.header.equal-markers", "One marker serves twice.", () => stripes([], [9, 9])),
  fault("palette-64", "pkm.palette.out-of-range", "Colour 30, in use, has a red of 64.", () =>
    patched(stripes(), 100, [64]),
  ),
  fault("field-overrun", "pkm.field.overrun", "A comment claims 9 bytes of 2.", () =>
    patched(stripes([{ comment: "hi" }]), STREAM + 1, [9]),
  ),
  fault("field-size", "pkm.field.size", "A 2-byte comment relabelled as the back colour.", () =>
    patched(stripes([{ comment: "hi" }]), STREAM, [2]),
  ),
  fault("unknown-field", "pkm.field.unknown", "Field 7 is not defined.", () => stripes([{ id: 7, body: [1, 2, 3] }])),
  fault("long-comment", "pkm.field.long-comment", "One byte more than GrafX2 loads.", () =>
    stripes([{ comment: "x".repeat(33) }]),
  ),
  fault("cut-in-run", "pkm.stream.truncated", "Ends inside the third run.", () => stripes().subarray(0, STREAM + 8)),
  fault("long-last-run", "pkm.stream.overrun", "The last run is 9 long, not 8.", () =>
    patched(stripes(), STREAM + 11, [9]),
  ),
  fault("empty-run", "pkm.stream.empty-run", "A run of no pixels.", () =>
    spliced(stripes(), STREAM + 3, 0, [200, 5, 0]),
  ),
  fault("trailing-data", "pkm.trailing-data", "Text after the picture.", () =>
    concatBytes([stripes(), asciiBytes("slack")]),
  ),
];
