import { asciiBytes, concatBytes } from "../../src/core/bytes.js";
import { packColor } from "../../src/core/color.js";
import type { FormatId } from "../../src/core/format.js";
import type { Image } from "../../src/core/image.js";
import { toColors } from "../../src/core/rgba.js";
import { encode } from "../../src/formats/encode/encode.js";
import type { PmapMeta } from "../../src/formats/pmap/meta.js";
import { type TextChunkType, textBody } from "../../src/formats/png/text.js";
import { writeChunk } from "../../src/formats/png-image/chunks.js";
import { exportPng } from "../../src/formats/png-image/index.js";
import { indexedPicture, lighthouse, vignette } from "./pictures.js";
import { patched, type Recipe, spliced } from "./recipe.js";

/** Where a chunk goes to follow IHDR. */
const AFTER_HEADER = 33;

const map = (image: Image, format: FormatId, meta: PmapMeta = {}): Uint8Array =>
  encode({ ...image, format, meta }, format);

const FLAG_COLORS = [0x0055a4ff, 0xffffffff, 0xef4135ff];
const flag = (): Image => indexedPicture(3, 2, FLAG_COLORS, (x) => x);
const FLAG = "3\n#0055A4 2 0;0 0;1\n#FFFFFF 2 1;0 1;1\n#EF4135 2 2;0 2;1";
const flagJson = (): string => new TextDecoder().decode(map(flag(), "pmap-json"));

/** A diamond that touches all four edges, on clear ground. */
const diamond = (): Image =>
  indexedPicture(15, 15, [0, 0xe03030ff, 0xffd040ff], (x, y) => {
    const distance = Math.abs(x - 7) + Math.abs(y - 7);
    return distance > 7 ? 0 : distance > 4 ? 1 : 2;
  });

/** A colour for each of its 400 pixels. */
const gradient = (): Image => {
  const pixels = new Uint32Array(400).map((_, pixel) => packColor((pixel % 20) * 13, Math.floor(pixel / 20) * 13, 160));
  return { width: 20, height: 20, pixels, model: "rgba8888" };
};

const mapChunk = (text: Uint8Array | string, type: TextChunkType = "tEXt"): Uint8Array =>
  writeChunk(type, textBody(type, "PMAP", typeof text === "string" ? asciiBytes(text) : text));

const pngWith = (image: Image, ...chunks: Uint8Array[]): Uint8Array =>
  spliced(exportPng(image, { rgba: true, metadata: false }), AFTER_HEADER, 0, concatBytes(chunks));

const flagPng = (): Uint8Array => pngWith(flag(), mapChunk(FLAG));

const sample = (name: string, why: string, make: () => Uint8Array): Recipe => ({ path: `pmap/${name}`, why, make });

const fault = (name: string, raises: string, why: string, make: () => Uint8Array | string): Recipe => ({
  path: `pmap/findings/${name}`,
  raises,
  why,
  make: () => {
    const content = make();
    return typeof content === "string" ? asciiBytes(content) : content;
  },
});

const text = (name: string, code: string, why: string, from: string, to: string): Recipe =>
  fault(`${name}.pmap`, `pmap.${code}`, why, () => FLAG.replace(from, to));

const json = (name: string, code: string, why: string, from: string | RegExp, to: string): Recipe =>
  fault(`json-${name}.pmap`, `pmap.${code}`, why, () => flagJson().replace(from, to));

const samples: Recipe[] = [
  sample("lighthouse.pmap", "A picture as PyPalette exports it.", () => map(lighthouse(48, 36), "pmap")),
  sample("flag.pmap", "Small enough to read.", () => map(flag(), "pmap")),
  sample("many-colors.pmap", "More colours than a palette holds.", () => map(gradient(), "pmap")),
  sample("windows.pmap", "CRLF, as an export on Windows has.", () =>
    map(lighthouse(16, 12), "pmap", { lineEnding: "\r\n" }),
  ),
  sample("edited.pmap", "CR, lower case, a final line ending and sorted colours.", () => {
    const colors = [...new Set(toColors(lighthouse(16, 12)))].sort((a, b) => a - b);
    return map(lighthouse(16, 12), "pmap", { lineEnding: "\r", hexCase: "lower", trailing: "\r", colors });
  }),
  sample("sparse.pmap", "Unlisted pixels, which are transparent.", () => map(diamond(), "pmap")),
  sample("json.pmap", "The JSON form.", () => map(lighthouse(16, 12), "pmap-json")),
  sample("json-alpha.pmap", "JSON with alpha, on one line.", () =>
    map({ ...lighthouse(16, 12), alpha: vignette(16, 12) }, "pmap-json", { indent: "" }),
  ),
  sample("json-unused.pmap", "JSON with a palette colour that no pixel has.", () =>
    map(flag(), "pmap-json", { colors: [0x000000ff, ...FLAG_COLORS], unused: [0] }),
  ),
  sample("embedded.png", "A PNG as PyPalette saves it.", () => map(lighthouse(48, 36), "png-pmap")),
  sample("embedded-ztxt.png", "The map compressed, as an optimizer leaves it.", () =>
    pngWith(lighthouse(16, 12), mapChunk(map(lighthouse(16, 12), "pmap"), "zTXt")),
  ),
  sample("embedded-itxt.png", "The map in an international text chunk.", () => pngWith(flag(), mapChunk(FLAG, "iTXt"))),
];

const textFaults: Recipe[] = [
  fault("cut.pmap", "pmap.truncated", "Ends inside a pair.", () => FLAG.slice(0, 35)),
  text("zeros", "foreign-data", "Zeros across a line's end.", "0;1\n#FFFFFF 2", "\0".repeat(13)),
  text("title", "comment", "A title comes first.", "3\n", "Tricolour\n3\n"),
  text("bad-color", "color.invalid", "G is no hex digit.", "#FFFFFF", "#FFGFFF"),
  text("comma", "position.invalid", "A comma for the semicolon.", "1;0", "1,0"),
  text("negative", "position.negative", "Left of the picture.", "1;0", "-1;0"),
  text("two-billion", "position.too-large", "A coordinate of 2 billion.", "1;0", "2000000000;0"),
  text("listed-twice", "position.duplicate", "0;0 has two colours.", "1;0", "0;0"),
  fault("stray.pmap", "pmap.position.stray", "One digit of a full map has changed.", () =>
    new TextDecoder().decode(map(lighthouse(6, 5), "pmap")).replace(" 2;2", " 9;2"),
  ),
  text("hole", "pixels.unlisted", "One pixel is not listed.", "2 1;0 ", "1 "),
  fault("utf-16.pmap", "pmap.encoding", 'Saved as "Unicode" by Notepad.', () =>
    map(flag(), "pmap", { encoding: "utf-16le", bom: true, lineEnding: "\r\n" }),
  ),
  fault("padded.pmap", "pmap.padding", "Zeros up to the end of a cluster.", () => FLAG.padEnd(64, "\0")),
  text("count-word", "color-count.invalid", "The count is a word.", "3\n", "three\n"),
  text("count-low", "color-count.mismatch", "Three lines follow a count of 2.", "3\n", "2\n"),
  text("pixel-count-word", "pixel-count.invalid", "The count is a word.", "FF 2", "FF two"),
  text("pixel-count-high", "pixel-count.mismatch", "Two pairs follow a count of 5.", "FF 2", "FF 5"),
  text("color-twice", "color.duplicate", "Two lines are white.", "#EF4135", "#FFFFFF"),
  text("empty-color", "color.empty", "Black has no pixel.", "3\n", "4\n#000000 0\n"),
  text("wrapped", "line-break", "A mail program wrapped a line.", "1;0 ", "1;0\n"),
  text("tab", "tab", "A tab after a colour.", "FF 2", "FF\t2"),
  text("blank-line", "spacing", "A blank line after the count.", "3\n", "3\n\n"),
  text("leading-zero", "number.spelling", "01 for 1.", "1;0", "01;0"),
];

const jsonFaults: Recipe[] = [
  json("no-comma", "json.syntax", "A comma is missing.", '"x": 1,', '"x": 1'),
  json("key", "json.key", "Key 7 follows key 1.", '"2"', '"7"'),
  json("no-hex", "json.member", "An entry lacks its colour.", '"hex": "#ffffffff",', ""),
  json("name", "json.unknown-member", "An entry has a name.", '"hex"', '"name": "blue", "hex"'),
  json("color-twice", "json.repeated-color", "Two entries are white.", "#ef4135ff", "#ffffffff"),
  json("palette-only", "pixels.none", "Colours without positions.", /\[[^\]]*\]/g, "[]"),
];

const pngFaults: Recipe[] = [
  fault("signature.png", "png.signature", "A 7-bit transfer cleared the top bit.", () => patched(flagPng(), 0, [0x09])),
  fault("cut.png", "png.truncated", "Ends inside the map.", () => flagPng().subarray(0, 80)),
  fault("crc.png", "png.chunk.crc", "A digit of a colour has changed.", () => patched(flagPng(), 49, [0x39])),
  fault("lost-bytes.png", "png.chunk.framing", "Four bytes of the map are lost.", () => spliced(flagPng(), 57, 4)),
  fault("no-pixels.png", "png.pixels", "There is no IDAT chunk.", () =>
    concatBytes([flagPng().subarray(0, AFTER_HEADER), mapChunk(FLAG), writeChunk("IEND", new Uint8Array(0))]),
  ),
  fault("trailing-data.png", "png.trailing-data", "Text after IEND.", () =>
    concatBytes([flagPng(), asciiBytes("slack")]),
  ),
  fault("not-zlib.png", "pmap.png.no-map", "A zTXt chunk whose text is not compressed.", () =>
    pngWith(flag(), writeChunk("zTXt", asciiBytes(`PMAP\0\0${FLAG}`))),
  ),
  fault("two-maps.png", "pmap.png.several-maps", "The chunk is there twice.", () =>
    pngWith(flag(), mapChunk(FLAG), mapChunk(FLAG)),
  ),
  fault("repainted.png", "pmap.png.disagreement", "An editor changed a pixel and kept the map.", () =>
    pngWith(
      indexedPicture(3, 2, FLAG_COLORS, (x, y) => (x + y === 3 ? 0 : x)),
      mapChunk(FLAG),
    ),
  ),
  fault("alpha.png", "pmap.png.alpha", "The PNG is translucent.", () =>
    pngWith({ ...flag(), alpha: new Uint8Array(6).fill(128) }, mapChunk(FLAG)),
  ),
  fault("bare-cr.png", "pmap.png.bare-cr", "CR inside the chunk.", () =>
    pngWith(flag(), mapChunk(FLAG.replaceAll("\n", "\r"))),
  ),
];

export const recipes: Recipe[] = [...samples, ...textFaults, ...jsonFaults, ...pngFaults];
