import { describe, expect, it } from "vitest";
import { lighthouse } from "../../../corpus/recipes/pictures.js";
import { spliced } from "../../../corpus/recipes/recipe.js";
import { findNode, leavesOf } from "../../../src/core/node.js";
import { toColors } from "../../../src/core/rgba.js";
import { decode, encode, inspect } from "../../../src/index.js";
import { bytesOf, drawn, EXAMPLE, EXAMPLE_JSON, errorsOf, readMap, textOf } from "../../support/pmap.js";
import { coverage } from "../../support/tree.js";

const utf16 = (text) => new Uint8Array(Buffer.from(text, "utf16le"));
const places = (read) => errorsOf(read).map(({ code, line, column }) => `${code} ${line}:${column}`);

describe.each([
  ["pmap", EXAMPLE],
  ["pmap-json", EXAMPLE_JSON],
])("%s as people save it", (format, text) => {
  it.each([
    ["as it is", text],
    ["with a byte-order mark", `\xef\xbb\xbf${text}`],
    ["in UTF-16LE", utf16(`\ufeff${text}`)],
    ["in UTF-16BE", Buffer.from(utf16(`\ufeff${text}`)).swap16()],
    ["in UTF-16LE without a mark", utf16(text)],
    ["in UTF-16BE without a mark", Buffer.from(utf16(text)).swap16()],
    ["with CR", text.replaceAll("\n", "\r")],
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with doubled CR", text.replaceAll("\n", "\r\r\n")],
    ["in lower case", text.toLowerCase()],
    ["with blank lines", `\n\n${text.replaceAll("\n", "\n\n")}\n\n`],
    ["with extra spaces", text.replaceAll(" ", "  ").replaceAll("\n", " \n ")],
    ["with a DOS end mark", `${text}\r\n\x1a`],
  ])("stays valid %s", (_, content) => {
    const read = inspect(bytesOf(content));
    expect([read.format, read.verdict, drawn(read.images[0])]).toEqual([format, "valid", "RRB/GBB"]);
    expect(coverage(read.tree, content.length)).toEqual({ uncovered: 0, shared: 0 });
  });

  it.each([
    ["Sprite 7", `Sprite 7\n${text}`, 1],
    ["# by me", `# by me\n\n${text}`, 1],
    ["// red first", text.replace("\n", "\n// red first\n"), 2],
    ["The end", `${text}\nThe end`, text.split("\n").length + 1],
  ])("names the line %s and reads the picture", (comment, content, line) => {
    const read = decode(bytesOf(content));
    expect(places(read)).toEqual([`pmap.comment ${line}:1`]);
    expect(errorsOf(read)[0].message).toContain(comment);
    expect([read.format, drawn(read.images[0]), read.images[0].trustedPixels]).toEqual([format, "RRB/GBB", 6]);
  });
});

describe("one cause gives one error, at its line and column", () => {
  it.each([
    ["3\n", "3.0\n", "color-count.invalid 1:1", "RRB/GBB"],
    ["3\n", "0\n", "color-count.invalid 1:1", "RRB/GBB"],
    ["3\n", "", "color-count.invalid 1:1", "RRB/GBB"],
    ["3\n", "1\n", "color-count.mismatch 1:1", "RRB/GBB"],
    ["3\n", "4\n", "truncated 4:22", "RRB/GBB"],
    ["#00FF00", "00FF00", "color.invalid 3:1", "RRB/GBB"],
    ["#00FF00", "#00FF00FF", "color.invalid 3:1", "RRB/GBB"],
    ["#00FF00", "#0F0", "color.invalid 3:1", "RRB/.BB"],
    ["#00FF00 1", "#00FF00", "pixel-count.invalid 3:8", "RRB/GBB"],
    ["#00FF00 1", "#00FF00 -1", "pixel-count.invalid 3:9", "RRB/GBB"],
    ["#00FF00 1", "#00FF00 2", "pixel-count.mismatch 3:9", "RRB/GBB"],
    [" 1;0", " 1;0.5", "position.invalid 2:15", "R.B/GBB"],
    [" 1;0", " 1;0;0", "position.invalid 2:15", "R.B/GBB"],
    [" 0;0", " 0\n0", "position.invalid 2:11", ".RB/GBB"],
    [" 1;0", " 1;-4", "position.negative 2:15", "R.B/GBB"],
    [" 1;0", " 2000000000;0", "position.too-large 2:15", "R.B/GBB"],
    [" 0;1", " 1;0", "position.duplicate 3:11", "RGB/.BB"],
    [" 2;1", " 0;0", "position.duplicate 4:19", "BRB/GB."],
    ["#00FF00", "#ff0000", "color.duplicate 3:1", "RRB/RBB"],
    [/ /g, "\t", "tab 2:8", "RRB/GBB"],
    ["1;0\n", "1;0 ", "line-break 2:19", "RRB/GBB"],
    ["1;0\n", "1;0 # red\n", "comment 2:19", "RRB/GBB"],
    ["1;0\n", "1;0\n#00FF00 is green\n", "comment 3:1", "RRB/GBB"],
    ["1;0\n#00FF00 1", "\0\0\0\0\x07", "foreign-data 2:15", "R.B/RBB"],
  ])("in text, %j as %j", (from, to, place, picture) => {
    const read = decode(bytesOf(EXAMPLE.replace(from, to)));
    expect([places(read), drawn(read.images[0])]).toEqual([[`pmap.${place}`], picture]);
  });

  it.each([
    ['"#00ff00ff"', '"#00ff00"', "color.invalid 33:12", "RRB/GBB"],
    ['"#00ff00ff"', "null", "color.invalid 33:12", "RRB/.BB"],
    ['"x": 1,', '"x": 1.5,', "position.invalid 9:7", "R.B/GBB"],
    [/"x": (\d)/g, '"x": $1.0', "position.invalid 5:7", "RRB/GBB"],
    ['"x": 1,', "", "position.invalid 9:7", "R.B/GBB"],
    ['"x": 1,', '"x": -1,', "position.negative 9:7", "R.B/GBB"],
    ['"x": 1,', '"x": 01,', "json.syntax 10:14", "R.B/GBB"],
    ['"x": 1,', '"x": 0,', "position.duplicate 9:7", "R.B/GBB"],
    ['"2"', '"two"', "json.key 15:3", "RRB/GBB"],
    [/\n}$/, ",\n}", "json.syntax 41:1", "RRB/GBB"],
  ])("in JSON, %j as %j", (from, to, place, picture) => {
    const read = decode(bytesOf(EXAMPLE_JSON.replace(from, to)));
    expect([places(read), drawn(read.images[0])]).toEqual([[`pmap.${place}`], picture]);
  });

  it("counts bytes of the file, and lines and columns of the text, in UTF-16", () => {
    const text = EXAMPLE.replaceAll("\n", "\r\n").replace("0;1", "0;é");
    const [error] = errorsOf(readMap(utf16(`\ufeff${text}`)));
    expect(error).toMatchObject({ offset: 2 + text.indexOf("0;é") * 2, length: 6, line: 3, column: 11 });
    expect(error.message).toContain('"0;é"');
  });
});

describe("a cut map", () => {
  const picture = lighthouse(6, 13);
  const colors = toColors(picture);

  it.each([
    ["pmap", /;\d+\s/g],
    ["pmap-json", /"y":\d+}/g],
  ])("in %s gets one error at the cut, and trusts exactly its whole positions", (format, wholePosition) => {
    const bytes = encode({ ...picture, format, meta: { indent: "" } }, format);
    for (let length = 1; length < bytes.length; length++) {
      const cut = bytes.subarray(0, length);
      const read = readMap(cut);
      const errors = errorsOf(read).map(({ code, offset }) => [code, offset]);
      expect(errors, textOf(cut)).toEqual([["pmap.truncated", length]]);
      const [image] = read.images;
      expect(image?.trustedPixels ?? 0).toBe(textOf(cut).match(wholePosition)?.length ?? 0);
      const isWrong = (color, at) =>
        !image.trust[at] && color !== colors[Math.floor(at / image.width) * 6 + (at % image.width)];
      expect(image ? toColors(image).some(isWrong) : false).toBe(false);
    }
  });
});

it("does not trust a line that no count vouches for", () => {
  expect(readMap(EXAMPLE.replace("#0000FF 3", "#0000FF")).images[0].trustedPixels).toBe(3);
});

it("does not trust JSON positions that lost text may have moved to another colour", () => {
  const [from, to] = [EXAMPLE_JSON.indexOf('"x": 1'), EXAMPLE_JSON.lastIndexOf('"x": 1')];
  const read = readMap(spliced(bytesOf(EXAMPLE_JSON), from, to - from));
  expect(errorsOf(read).map(({ code }) => code)).toEqual(["pmap.json.key"]);
  expect(read.images[0].trustedPixels).toBe(1);
});

it.each([
  ["a list of numbers", "3\n1\n4\n1\n5\n"],
  ["a histogram", "2\n#FF0000 12\n#00FF00 5\n"],
  ["CSV with semicolons", "x;y\n1;2\n3;4\n"],
  ["subtitles", "1\n00:00:01,000 --> 00:00:02,000\nHello\n"],
  ["a palette in JSON", '{"1": {"hex": "#ff0000", "name": "red"}}'],
  ["JSON with a map inside", `{"maps": [${EXAMPLE_JSON}]}`],
  ["a document that quotes a map", `Maps\n\nOne\nTwo\nThree\nFour\nFive\nSix\n${EXAMPLE}`],
  ["an archive that holds a map", `a.pmap${"\0".repeat(506)}${EXAMPLE}`],
])("does not take %s for a map", (_, text) => {
  expect(decode(bytesOf(text), { fileName: "a.txt" }).verdict).toBe("unrecognized");
});

describe("large claims", () => {
  it("refuses a picture past the limit", () => {
    expect(readMap("1\n#FF0000 1 99999;99999").findings.map(({ code }) => code)).toEqual(["limit.pixels"]);
  });

  it("keeps the picture when a joined pair would push a damaged map past the limit", () => {
    const text = textOf(encode(lighthouse(12, 9), "pmap")).replace(" 3;4", " 3999;499999 x");
    expect(readMap(text)).toMatchObject({ verdict: "damaged", images: [{ width: 12, height: 9 }] });
  });

  it("gives one error for a run of repeated coordinates", () => {
    const errors = errorsOf(readMap(`1\n#FF0000 200000${" 0;0".repeat(200_000)}`));
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("next 199,998 positions")]);
  });

  it("counts the findings that it does not list", () => {
    const { findings } = readMap(`1\n#FF0000 151 0;0${" -1;0".repeat(150)}`);
    expect([findings.length, findings.at(-1).message]).toEqual([101, expect.stringContaining("50 more")]);
  });

  it("reads coordinates past 65,535", () => {
    const [image] = readMap("1\n#FF0000 3 1;0 70000;0 65535;1").images;
    const colors = toColors(image);
    expect([image.width, colors[1], colors[70_000], colors[70_001 + 65_535]]).toEqual([
      70_001,
      ...Array(3).fill(0xff0000ff),
    ]);
  });

  it("keeps the tree small for very many colours", () => {
    const pixels = new Uint32Array(40_000).map((_, pixel) => pixel * 256 + 255);
    const bytes = encode({ width: 200, height: 200, pixels, model: "rgba8888" }, "pmap");
    const { tree } = inspect(bytes);
    expect(leavesOf(tree).length).toBeLessThan(3200);
    expect(leavesOf(tree).filter(({ name }) => name === "gap")).toEqual([]);
    expect(coverage(tree, bytes.length)).toEqual({ uncovered: 0, shared: 0 });
    expect(findNode(tree, "colors.2.color").value).toBe("#000002");
  });
});

it.each(["pmap", "pmap-json", "png-pmap"])("links each position of a %s to its pixel", (format) => {
  const bytes = encode(lighthouse(12, 9), format);
  const { packets } = decode(bytes, { packets: true }).images[0];
  expect(packets.length).toBe(108);
  for (const { offset, length, first } of packets) {
    const numbers = textOf(bytes.subarray(offset, offset + length)).match(/\d+/g);
    expect(numbers.map(Number)).toEqual([first % 12, Math.floor(first / 12)]);
  }
});

it("keeps what follows the JSON out of its last entry", () => {
  const { tree } = inspect(bytesOf(`${EXAMPLE_JSON}\n// end\n\x01\x02`));
  expect(tree.children.map(({ name }) => name)).toEqual(["opening", "colors", "closing", "comment", "unreadable"]);
});

it("gives a sector of prose one error, wherever it falls", () => {
  const text = textOf(encode(lighthouse(40, 30), "pmap"));
  const prose = "see the notes below, and bring\r\nthe figures for March.\r\n\r\nRegards\n".repeat(9).slice(0, 512);
  const lineStarts = [...text.matchAll(/\n/g)].map(({ index }) => index + 1).slice(1);
  for (const offset of lineStarts.flatMap((start) => [start - 200, start + 3, start + 9])) {
    if (offset + 600 > text.length) continue;
    const errors = errorsOf(readMap(text.slice(0, offset) + prose + text.slice(offset + 512)));
    expect(errors, `at ${offset}`).toHaveLength(1);
    expect(Math.abs(errors[0].offset - offset)).toBeLessThan(8);
  }
});

it("names a comment of several lines once, and trusts the picture", () => {
  const read = readMap(`# Sprite 7\n\n# by me\n# in March\n${EXAMPLE}`);
  expect(errorsOf(read)).toMatchObject([
    { code: "pmap.comment", line: 1, message: expect.stringContaining("2 more lines") },
  ]);
  expect(read.images[0].trustedPixels).toBe(6);
});

it("reads JSON positions with y before x", () => {
  const read = readMap(EXAMPLE_JSON.replaceAll(/("x": \d+)(,\s+)("y": \d+)/g, "$3$2$1"));
  expect([read.verdict, drawn(read.images[0])]).toEqual(["valid", "RRB/GBB"]);
});
