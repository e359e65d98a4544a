import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadRecipes } from "../../corpus/recipes/load.js";
import { endOf } from "../../src/core/node.js";
import { toColors } from "../../src/core/rgba.js";
import { Trust } from "../../src/core/trust.js";
import { check } from "../../src/formats/check.js";
import { decode } from "../../src/index.js";
import { corpusFile } from "../support/project.js";
import { hasRealFiles, realFiles } from "../support/real-files.js";

const isBinary = ({ path }) => /\.(pkm|pms|mcb|ald|prg)$/i.test(path);
const samples = (await loadRecipes()).filter((recipe) => !recipe.raises).filter(isBinary);

/** Where the last picture's own data ends. A PMS may have its palette after the pixels. */
function endOfPictures(bytes, { images, findings }) {
  const trailing = findings.find(({ code }) => code.endsWith("trailing-data"));
  return Math.min(trailing?.offset ?? bytes.length, Math.max(0, ...images.map(endOf)));
}

/** What is wrong with the result for a file cut to `length`. */
function faultsOf(result, length, whole) {
  const errors = result.findings.filter(({ severity }) => severity === "error");
  if (result.verdict === "unrecognized" && length < 32) return [];
  if (result.verdict !== "damaged") return [`cut at ${length}: ${result.verdict}`];
  const faults = result.findings.filter(({ code }) => code.startsWith("evidence.")).map(({ code }) => code);
  if (errors.length !== 1 || errors[0].offset !== length) faults.push(errors.map((e) => `${e.code} at ${e.offset}`));
  for (const { offset, pixels, trust } of result.images) {
    const original = whole.images.find((image) => image.offset === offset);
    const isWrong = (value, pixel) => !trust?.[pixel] && value !== original.pixels[pixel];
    if (pixels.some(isWrong)) faults.push("a trusted pixel is wrong");
  }
  return faults.map((fault) => `cut at ${length}: ${fault}`);
}

function sweep(bytes, fileName, lengthsUpTo, read) {
  const whole = decode(bytes, { fileName });
  const lengths = lengthsUpTo(endOfPictures(bytes, whole));
  return lengths
    .flatMap((length) => faultsOf(read(bytes.subarray(0, length), { fileName }), length, whole))
    .slice(0, 5);
}

const every = (end) => Array.from({ length: end }, (_, length) => length);
const some = (count) => (end) => (end > 0 ? fc.sample(fc.noBias(fc.nat(end - 1)), { seed: 4, numRuns: count }) : []);

describe.each(samples)("$path", ({ path }) => {
  it("gets one error, at the cut, wherever it is cut", () => {
    expect(sweep(corpusFile(path), path, every, decode)).toEqual([]);
    expect(sweep(corpusFile(path), path, some(20), check)).toEqual([]);
  });
});

it.each(["pkm/lighthouse.pkm", "pms/lighthouse.pms", "pms/lighthouse-16.pms", "garmin/lighthouse.mcb"])(
  "a cut %s trusts exactly the pixels whose bytes are there",
  (path) => {
    const bytes = corpusFile(path);
    const [whole] = decode(bytes, { packets: true }).images;
    for (const packet of [...whole.packets].filter(({ index, count }) => index % 7 === 1 && count > 0)) {
      const [cut] = check(bytes.subarray(0, packet.offset)).images;
      expect(cut.trustedPixels).toBe(packet.first);
      expect(cut.trust[packet.first]).toBe(Trust.missing);
      expect(toColors(cut)[packet.first - 1]).toBe(toColors(whole)[packet.first - 1]);
    }
  },
);

describe.skipIf(!hasRealFiles)("files that other programs wrote (KT_REAL_FILES)", () => {
  const files = realFiles(["pkm", "pms", "garmin"]).filter((file) => !file.damaged && file.images?.length);

  it.each(files)("$path gets one error at each of some seeded cuts", (file) => {
    expect(sweep(file.read(), file.path, some(file.size < 30_000 ? 6 : 1), check)).toEqual([]);
  });
});
