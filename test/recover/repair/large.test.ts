// A large picture is searched with short cuts of its own.
import { describe, expect, it } from "vitest";
import { lighthouse, lighthouse565 } from "../../../corpus/recipes/pictures.js";
import { patched } from "../../../corpus/recipes/recipe.js";
import { Random } from "../../../fuzz/random.js";
import { STREAM_FAULTS, withStreamFaults } from "../../../scripts/reports/recovery/faults.js";
import { sampleOf } from "../../../scripts/reports/recovery/samples.js";
import { meanOf, runTrial } from "../../../scripts/reports/recovery/score.js";
import { encode } from "../../../src/formats/encode/encode.js";
import { hasRealFiles, realFiles } from "../../support/real-files.js";
import { mend } from "../../support/repair.js";

const FILES = {
  pkm: encode(lighthouse(640, 480), "pkm"),
  pms8: encode(lighthouse(640, 480), "pms8"),
  pms16: encode(lighthouse565(640, 480), "pms16"),
};

describe("a 640x480 picture", () => {
  it.each(Object.entries(FILES))("comes back after one fault of each kind: %s", (name, bytes) => {
    const sample = sampleOf(name, bytes);
    const trials = STREAM_FAULTS.map((fault, index) =>
      runTrial(sample, withStreamFaults(sample, [fault], new Random(index))),
    );
    expect(meanOf(trials, "repaired")).toBeGreaterThan(0.95);
    expect(meanOf(trials, "falselyDecoded")).toBeLessThan(0.002);
  });

  it.each([1, 2, 3, 40])("gets its width back when a PKM's header is %i columns off", (columns) => {
    const { codes, isExact } = mend(FILES.pkm, patched(FILES.pkm, 6, [(640 + columns) & 0xff]));
    expect(codes).toContain("header.size");
    expect(isExact).toBe(true);
  });

  it.runIf(hasRealFiles)("calls next to nothing wrong decoded when dither has three faults", () => {
    const file = realFiles(["pkm"]).find(({ path }) => path === "bench-dither.pkm");
    const sample = sampleOf(file.path, file.read());
    const random = new Random(77);
    const trials = STREAM_FAULTS.map((fault) => {
      const faults = [fault, random.pick(STREAM_FAULTS), random.pick(STREAM_FAULTS)];
      return runTrial(sample, withStreamFaults(sample, faults, random));
    });
    expect(meanOf(trials, "falselyDecoded")).toBeLessThan(0.01);
  });
});
