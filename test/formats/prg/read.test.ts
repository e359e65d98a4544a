import { describe, expect, it } from "vitest";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { ByteWriter } from "../../../src/core/byte-writer.js";
import { concatBytes } from "../../../src/core/bytes.js";
import { writeBlock } from "../../../src/formats/garmin/encode/write-block.js";
import { garminPrg } from "../../../src/formats/prg/index.js";
import { mapProgram } from "../../../src/formats/prg/program.js";
import { decode, inspect } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";
import { realFiles } from "../../support/real-files.js";
import { coverage } from "../../support/tree.js";

const bytes = corpusFile("prg/lighthouse.prg");
const healthy = decode(bytes);
const RESOURCES = 28;
const codesOf = ({ findings }, wanted = "error") =>
  findings.filter(({ severity }) => severity === wanted).map(({ code }) => code);
const trustedIn = ({ images }) => images.map(({ trustedPixels }) => trustedPixels);

it("lists each picture once, in file order and by name, and only bitmaps as images", () => {
  expect(healthy.entries.map(({ number, name, format }) => `${number} ${name} ${format}`)).toEqual([
    "1 LauncherIcon garmin-bitmap",
    "2 Background garmin-bitmap",
    "3 Badge garmin-bitmap",
    "4 Dial png",
  ]);
  expect(healthy.images).toMatchObject(
    healthy.entries.slice(0, 3).map(({ name, offset, length }) => ({ name, offset, length })),
  );
  for (const { offset, length } of healthy.images) {
    expect(decode(bytes.subarray(offset, offset + length), { colorMode: "rgb565" }).findings).toEqual([]);
  }
});

it("chooses a colour mode from all bitmaps, and notes it once", () => {
  const program = corpusFile("prg/eight-colors.prg");
  const { images, findings } = decode(program);
  expect(images[1].meta.colorMode).toBe("rgb111");
  expect(decode(program.subarray(images[1].offset)).images[0].meta.colorMode).toBe("rgb222");
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining("2 bitmaps are read as rgb111")]);
});

it("accepts an unknown section, and slack after the end", () => {
  expect(decode(spliced(bytes, 12, 0, [1, 2, 3, 4, 0, 0, 0, 1, 9])).findings).toHaveLength(1);
  const slack = decode(concatBytes([bytes, new Uint8Array(100), bytes]));
  expect([codesOf(slack), codesOf(slack, "warning")]).toEqual([[], ["prg.trailing-data"]]);
});

it("takes a tail of zeros for a cut", () => {
  const decoded = decode(bytes.slice().fill(0, healthy.images[1].offset + 300));
  expect(codesOf(decoded)).toEqual(["prg.truncated"]);
  expect(decoded.images[1].trustedPixels).toBeLessThan(64 * 48);
});

const programs = [
  { path: "lighthouse.prg", read: () => bytes },
  ...realFiles(["garmin"]).filter(({ format }) => format === "garmin-prg"),
];

it.each(programs)("gives one error, at the cut, wherever $path is cut", ({ path, read }) => {
  const whole = read();
  const step = Math.ceil(whole.length / 100);
  for (let size = whole.length - 1; size > 0; size -= size < 200 || size > whole.length - 100 ? 1 : step) {
    const { findings } = decode(whole.subarray(0, size), { fileName: path });
    const serious = findings.filter(({ severity }) => severity !== "note");
    expect(serious.map(({ code, offset }) => `${code} ${offset}`)).toEqual([`prg.truncated ${size}`]);
  }
});

describe("finds all bitmaps by their signatures", () => {
  it.each([
    ["the categories are zeroed", patched(bytes, RESOURCES + 2, new Uint8Array(24)), "table"],
    ["their count is zeroed too", patched(bytes, RESOURCES, new Uint8Array(26)), "table"],
    ["they are noise", patched(bytes, RESOURCES, new Uint8Array(26).fill(0xa7)), "table"],
    ["bytes are lost from the tables", spliced(bytes, RESOURCES + 4, 5), "section"],
    ["the section's length is too great", patched(bytes, RESOURCES - 4, [0x7f]), "section"],
    ["the section's header is zeroed", patched(bytes, RESOURCES - 8, new Uint8Array(8)), "section"],
  ])("when %s", (_, damaged, part) => {
    const decoded = decode(damaged);
    expect(codesOf(decoded)).toEqual([expect.stringContaining(`prg.${part}.`)]);
    expect(trustedIn(decoded)).toEqual(trustedIn(healthy));
  });
});

it("does not let an entry that leads into a bitmap cut it short", () => {
  const { offset } = mapProgram(bytes).links.at(-1).span;
  const inside = new ByteWriter().u32be(healthy.images[2].offset + 300 - RESOURCES).finish();
  const decoded = decode(patched(bytes, offset + 4, inside));
  expect(codesOf(decoded)).toEqual(["prg.table.damaged"]);
  expect(trustedIn(decoded)).toEqual(trustedIn(healthy));
});

it("accounts for every byte whatever is changed, and for none twice while the file is valid", () => {
  const places = [...bytes.keys()].filter((at) => at < 80 || (at > bytes.length - 330 && at % 3 === 0));
  for (const at of places) {
    const damaged = patched(bytes, at, [bytes[at] ^ (1 << (at % 8))]);
    const { tree, verdict } = inspect(damaged, { format: "garmin-prg", outline: true });
    const { uncovered, shared } = coverage(tree, damaged.length);
    expect([at, uncovered, verdict === "valid" ? shared : 0]).toEqual([at, 0, 0]);
  }
});

it("replaces a bitmap with one that is no larger", () => {
  const { offset, length } = healthy.images[1];
  const rebuilt = garminPrg.container.rebuild(bytes, new Map([[offset, corpusFile("garmin/mono.mcb")]]));
  expect(decode(rebuilt)).toMatchObject({ verdict: "valid", images: [{ width: 30 }, { width: 32 }, { width: 24 }] });
  const larger = new Map([[offset, new Uint8Array(length + 1)]]);
  expect(() => garminPrg.container.rebuild(bytes, larger)).toThrow(/nothing in a program may move/);
});

it("does not take the slack after a smaller bitmap for inserted bytes", () => {
  const { offset, length } = healthy.images[1];
  const [width, height, stride] = [13, 30, 16];
  const pixels = new Uint16Array(width * height).fill(9);
  const block = writeBlock({ width, height, bpp: 8, stride, flags: 0, map: [], pixels });
  for (let slip = 1; slip < stride; slip++) {
    const slipped = spliced(block, 21 + 10 * stride, 0, Array(slip).fill(9)).subarray(0, block.length);
    const program = patched(patched(bytes, offset, new Uint8Array(length)), offset, slipped);
    expect(codesOf(decode(program))).toEqual([]);
  }
});

it.each([
  [1, []],
  [0, [1, 2, 3]],
])("gives a loss of %i bytes or a gain of %j in a picture one error there, and keeps the others", (lost, inserted) => {
  for (const [index, { offset, length }] of healthy.images.entries()) {
    const read = decode(spliced(bytes, offset + (length >> 1), lost, inserted));
    const errors = read.findings.filter(({ severity }) => severity === "error");
    expect(errors).toMatchObject([{ code: "prg.section.broken-chain" }]);
    expect(errors[0].offset).toBeGreaterThanOrEqual(offset - 1);
    expect(errors[0].offset).toBeLessThanOrEqual(offset + length + inserted.length);
    expect(read.entries).toHaveLength(healthy.entries.length);
    expect(trustedIn(read).toSpliced(index, 1)).toEqual(trustedIn(healthy).toSpliced(index, 1));
    expect(trustedIn(read)[index]).toBeLessThan(trustedIn(healthy)[index]);
  }
});

it("gives one error when other data stands in for the end", () => {
  for (const { offset, length } of healthy.images) {
    expect(codesOf(decode(bytes.slice().fill(0xa7, offset + (length >> 1))))).toEqual(["prg.truncated"]);
  }
});
