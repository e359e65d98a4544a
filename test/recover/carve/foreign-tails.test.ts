import { describe, expect, it } from "vitest";
import { Background } from "../../../bench/carve/background.js";
import { healthySamples } from "../../../bench/carve/samples.js";
import { hasUnpackedRepeat } from "../../../src/formats/carving/fill.js";
import { carve, decode, encode } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";
import { filler, found, joined } from "./planting.js";

/** Stands for a program, whichever Node runs the test: a few instructions with changing operands. */
function program(length) {
  const random = new Background(7);
  const instructions = [
    [0x48, 0x8b, 0x45],
    [0x48, 0x89, 0xc7, 0xe8],
    [0x85, 0xc0, 0x74],
    [0x4c, 0x8d, 0x6d],
    [0x41, 0x5c, 0x5d, 0xc3],
  ];
  const parts = Array.from({ length }, () => [
    ...instructions[random.below(instructions.length)],
    8 * (4 + random.below(24)),
  ]);
  return Uint8Array.from(parts.flat()).subarray(0, length);
}

const wideText = new Uint8Array(Buffer.from(Buffer.from(filler("text", 10_000)).toString("latin1"), "utf16le"));
const samples = healthySamples();
const SEQUELS = { "a program": program(20_000), "UTF-16 text": wideText };

describe.each(Object.keys(SEQUELS))("when %s follows", (name) => {
  it.each(["pkm/unpacked.pkm", "pms/lighthouse-16.pms", "garmin/rgb222.mcb", "garmin/rgb565-lzw-raw-alpha.mcb"])(
    "a cut %s is damaged",
    (path) => {
      expect(carve(joined(corpusFile(path).subarray(0, -200), SEQUELS[name]))).toMatchObject([{ verdict: "damaged" }]);
    },
  );

  it("every healthy file is valid", () => {
    for (const { path, bytes } of samples) {
      expect(found(joined(bytes, SEQUELS[name])), path).toEqual([[0, bytes.length, "valid"]]);
    }
  });

  it.each([
    ["noise of 16 colours", 0, 16],
    ["noise in the range of letters", 97, 26],
    ["noise of all colours", 0, 256],
  ])("a picture whose lower half is %s is valid", (_, lowest, count) => {
    const { palette } = decode(corpusFile("pkm/all-colors.pkm")).images[0];
    const pixels = filler("noise", 40 * 32).map((byte, at) => (at < 40 * 16 ? 200 : lowest + (byte % count)));
    for (const format of ["pkm", "pms8"]) {
      const bytes = encode({ width: 40, height: 32, model: "indexed", palette, pixels }, format, { lossy: true });
      expect(found(joined(bytes, SEQUELS[name])), format).toEqual([[0, bytes.length, "valid"]]);
    }
  });
});

it.each(["garmin/lighthouse.mcb", "pms/aldexplorer-16.pms"])("%s is valid before a stale copy of its end", (path) => {
  const bytes = corpusFile(path);
  expect(found(joined(bytes, bytes.subarray(bytes.length >> 1)))).toEqual([[0, bytes.length, "valid"]]);
});

describe("zeros in place of a raw bitmap's last rows", () => {
  const [stride, height] = [40, 30];
  const verdictOf = (paint) => {
    const bytes = corpusFile("garmin/rgb222.mcb");
    paint(bytes.subarray(-stride * height));
    return carve(joined(bytes, filler("zeros", 4000)))[0].verdict;
  };

  it("are a cut when they start under a row with detail", () => {
    expect(verdictOf((rows) => rows.fill(0, stride * 15))).toBe("damaged");
  });

  it("are the picture's own when they are the last stripe of a flag", () => {
    expect(
      verdictOf((rows) =>
        rows
          .fill(0x30)
          .fill(0x3f, stride * 10)
          .fill(0, stride * 20),
      ),
    ).toBe("valid");
  });
});

it("finds a repeat of eight wherever it lies, and none of seven", () => {
  for (let at = 0; at <= 16; at++) {
    const withRepeat = (length) => new Uint8Array(24).map((_, index) => index).fill(99, at, at + length);
    expect([hasUnpackedRepeat(withRepeat(8), 99), hasUnpackedRepeat(withRepeat(7), 99)]).toEqual([true, false]);
    expect(hasUnpackedRepeat(withRepeat(8), 98)).toBe(false);
  }
});
