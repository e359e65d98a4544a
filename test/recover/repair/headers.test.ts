import { describe, expect, it } from "vitest";
import { copiedAsText } from "../../../corpus/recipes/evidence.recipes.js";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { Random } from "../../../fuzz/random.js";
import { decode } from "../../../src/formats/read.js";
import { repair } from "../../../src/recover/repair/index.js";
import { corpusFile } from "../../support/project.js";
import { mend } from "../../support/repair.js";

const pkm = corpusFile("repair/scene.pkm");
const pms8 = corpusFile("repair/scene8.pms");
const pms16 = corpusFile("repair/scene16.pms");
const FILES = { pkm, pms8, pms16 };
const pixelsOf = (bytes) => Buffer.from(decode(bytes).images[0].pixels.buffer);

it.each([
  ["pkm", "signature", 0, [0, 0, 0], "header.signature"],
  ["pkm", "version", 3, [7], "header.signature"],
  ["pkm", "byte marker", 4, [5], "header.field"],
  ["pkm", "word marker", 5, [9], "header.field"],
  ["pkm", "width, smaller", 6, [100], "header.size"],
  ["pkm", "width, larger", 7, [3], "header.size"],
  ["pkm", "height, smaller", 8, [90], "header.size"],
  ["pkm", "height, larger", 8, [250], "header.size"],
  ["pkm", "height, absurd", 9, [200], "header.size"],
  ["pkm", "width and height", 6, [0, 0, 0, 0], "header.size"],
  ["pkm", "post-header size", 778, [0], "header.field"],
  ["pkm", "post-header size, absurd", 779, [77], "header.field"],
  ["pms8", "signature", 0, [1, 2], "header.signature"],
  ["pms8", "depth", 6, [9], "header.field"],
  ["pms8", "width", 24, [77], "header.size"],
  ["pms8", "width and height", 24, new Uint8Array(8), "header.size"],
  ["pms8", "height, smaller", 28, [100], "header.size"],
  ["pms8", "height, absurd", 31, [9], "header.size"],
  ["pms8", "stream offset", 32, [0x55], "header.field"],
  ["pms8", "palette offset", 38, [1], "header.field"],
  ["pms16", "depth", 6, [8], "header.field"],
  ["pms16", "width", 25, [1], "header.size"],
  ["pms16", "height", 28, [50], "header.size"],
  ["pms16", "stream offset", 33, [2], "header.field"],
  ["pms16", "alpha offset", 36, [3], "header.field"],
  ["pms16", "alpha offset, zero", 36, [0, 0], "header.field"],
])("restores a %s whose %s is wrong", (format, _field, offset, values, code) => {
  const { isExact, codes } = mend(FILES[format], patched(FILES[format], offset, values));
  expect(codes).toContain(code);
  expect(isExact).toBe(true);
});

describe.each(Object.entries({ pkm, pms8 }))("a %s whose first sector is lost", (_name, bytes) => {
  const blank = patched(bytes, 0, new Uint8Array(512));

  it("gets its indices back, in grey, and none is called decoded", () => {
    const { codes, picture, bytes: output, before } = mend(bytes, blank);
    expect(before.verdict).not.toBe("valid");
    expect(codes).toEqual(expect.arrayContaining(["header.size", "palette.grey"]));
    expect(pixelsOf(output).equals(pixelsOf(bytes))).toBe(true);
    expect(picture.decoded).toBe(0);
  });

  it.each([
    ["zeros", blank],
    ["noise", patched(bytes, 0, new Random(3).bytes(512))],
  ])("to %s gets its colours from a healthy file", (_filler, damaged) => {
    const { codes, share } = mend(bytes, damaged, { like: bytes });
    expect(codes).toContain("palette.borrowed");
    expect(share).toBe(1);
  });
});

it("counts the rows of a PMS16 that has lost its first sector from the end", () => {
  expect(mend(pms16, patched(pms16, 0, new Uint8Array(512))).share).toBeGreaterThan(0.8);
});

it.each([
  ["pkm", 700],
  ["pms8", 700],
])("realigns a %s that has lost or gained bytes in its palette", (format, offset) => {
  const bytes = FILES[format];
  for (const damaged of [spliced(bytes, offset, 5), spliced(bytes, offset, 0, [90, 91, 92, 93])]) {
    expect(mend(bytes, damaged).share).toBeGreaterThan(0.99);
  }
});

it.each([
  ["pkm/column.pkm", 4],
  ["pms/every-opcode-16.pms", 0],
])("keeps the size of %s, which is too small for a count of pixels to prove anything", (path, at) => {
  const bytes = corpusFile(path);
  expect(mend(bytes, spliced(bytes, decode(bytes).images[0].streams[0].offset + at, 1)).codes).not.toContain(
    "header.size",
  );
});

it("needs a healthy file to borrow from", () => {
  expect(() => repair(pkm, { like: pkm.subarray(0, 900) })).toThrow(/must be healthy, but it is damaged/);
});

it.each(["repair/scene.pkm", "repair/scene16.pms", "ald/demoGA.ald", "garmin/rgb565-alpha.mcb"])(
  "undoes a text-mode transfer of %s",
  (path) => {
    const bytes = corpusFile(path);
    const result = repair(copiedAsText(bytes));
    expect(result.actions.map(({ code }) => code)).toEqual(["file.text-mode-undone"]);
    expect(Buffer.from(result.bytes).equals(bytes)).toBe(true);
  },
);

it("gives offsets in the input when a text-mode transfer came on top of other damage", () => {
  const damaged = copiedAsText(patched(pms16, 3000, new Uint8Array(200)));
  const { actions } = mend(pms16, damaged);
  const { offset } = actions.find(({ code }) => code === "stream.resynchronized");
  expect(Math.abs(offset - Buffer.from(damaged).indexOf(Buffer.alloc(200)))).toBeLessThan(8);
});
