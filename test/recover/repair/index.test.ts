import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadRecipes } from "../../../corpus/recipes/load.js";
import { patched } from "../../../corpus/recipes/recipe.js";
import { Random } from "../../../fuzz/random.js";
import { asciiBytes, concatBytes } from "../../../src/core/bytes.js";
import { check } from "../../../src/formats/check.js";
import { commonActions } from "../../../src/recover/repair/actions.js";
import { repair } from "../../../src/recover/repair/index.js";
import { repairers } from "../../../src/recover/repair/repairers.js";
import { corpusFile, root } from "../../support/project.js";
import { hasRealFiles, realFiles } from "../../support/real-files.js";

const recipes = await loadRecipes();

function expectUnchanged(bytes, fileName) {
  const result = repair(bytes, { fileName });
  expect([fileName, result.outcome, result.actions]).toEqual([fileName, "healthy", []]);
  expect(Buffer.from(result.bytes).equals(bytes)).toBe(true);
}

it("leaves every healthy sample as it is", () => {
  for (const { path } of recipes.filter(({ raises }) => !raises)) expectUnchanged(corpusFile(path), path);
});

it("makes a valid file of every faulty sample, or says why not", () => {
  const failed = [];
  for (const { path } of recipes.filter(({ raises }) => raises)) {
    const { outcome, bytes, actions } = repair(corpusFile(path), { fileName: path });
    if (bytes) expect([path, check(bytes, { fileName: path }).verdict]).toEqual([path, "valid"]);
    if (outcome === "repaired" || outcome === "failed") expect(actions.length, path).toBeGreaterThan(0);
    if (outcome === "failed" && /^(pkm|pms|evidence|repair)\//.test(path)) failed.push(path);
  }
  expect(failed.sort()).toEqual([
    "pkm/findings/cut-in-palette.pkm",
    "pms/findings/cut-in-header.pms",
    "pms/findings/cut-in-palette.pms",
    "pms/findings/zero-width.pms",
  ]);
});

describe.skipIf(!hasRealFiles)("real files", () => {
  it("come out byte for byte the same when healthy", () => {
    for (const { read, path } of realFiles().filter(({ damaged, format }) => !damaged && format !== "other"))
      expectUnchanged(read(), path);
  });

  it("stay the same with stray bytes after them", () => {
    const small = realFiles(["pkm", "pms"]).filter(
      ({ damaged, format, size }) => !damaged && /^p/.test(format) && size < 5000,
    );
    for (const { read, path, size } of small) {
      const random = new Random(size);
      for (const trailer of [[0x1a], random.bytes(random.size(600))])
        expectUnchanged(concatBytes([read(), trailer]), path);
    }
  });

  it("are not taken for damaged pictures when they only look alike", () => {
    for (const { read, path } of realFiles().filter(({ format }) => format === "other")) {
      expect([path, repair(read(), { fileName: path }).outcome]).toEqual([path, "failed"]);
    }
  });

  it("keep their height when the last row is missing", () => {
    for (const { read, images } of realFiles(["pms"]).filter(({ damaged }) => damaged)) {
      expect(repair(read()).images[0]).toMatchObject({
        filled: images[0].width,
        moved: 0,
        image: { height: images[0].height },
      });
    }
  });
});

it("makes nothing of noise, blanks or text, whatever they are called", () => {
  const noise = (seed) => new Random(seed).bytes(6000);
  const inputs = [
    ...[1, 2, 3].map(noise),
    ...[0, 0xff, 0xfd, 0x20].map((byte) => new Uint8Array(6000).fill(byte)),
    asciiBytes("The quick brown fox jumps over the lazy dog.\r\n".repeat(150)),
    concatBytes([asciiBytes("PKM\0"), noise(4)]),
    concatBytes([asciiBytes("PM"), noise(5)]),
    new Uint8Array(0),
  ];
  for (const [index, bytes] of inputs.entries()) {
    for (const fileName of ["a.pkm", "a.pms"])
      expect([index, repair(bytes, { fileName }).outcome]).toEqual([index, "failed"]);
  }
});

it("gives a huge claim no more memory than its data could fill", () => {
  const cut = patched(corpusFile("repair/scene.pkm").subarray(0, 3000), 8, [0xff, 0xff]);
  const { image } = repair(cut).images[0];
  expect(image.width).toBe(192);
  expect(image.height).toBeLessThan(144);
});

it("refuses a picture past the limit", () => {
  expect(repair(corpusFile("repair/damaged/lost-sector.pkm"), { maxPixels: 1000 })).toMatchObject({
    outcome: "refused",
    images: [],
  });
});

it("documents every action code", () => {
  const page = readFileSync(join(root, "docs/repair.md"), "utf8");
  const kinds = [...Object.values(commonActions), ...repairers.flatMap(({ actions }) => actions)];
  expect(kinds.filter(({ code, title }) => !page.includes(`| \`${code}\` | ${title} |`))).toEqual([]);
});
