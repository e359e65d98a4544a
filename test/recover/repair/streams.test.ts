import { describe, expect, it } from "vitest";
import { indexedPicture, lighthouse, RAINBOW } from "../../../corpus/recipes/pictures.js";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { Random } from "../../../fuzz/random.js";
import { STREAM_FAULTS, withStreamFaults } from "../../../scripts/reports/recovery/faults.js";
import { sampleOf } from "../../../scripts/reports/recovery/samples.js";
import { meanOf, runTrial } from "../../../scripts/reports/recovery/score.js";
import { concatBytes } from "../../../src/core/bytes.js";
import { toColors } from "../../../src/core/rgba.js";
import { encode } from "../../../src/formats/encode/encode.js";
import { decode } from "../../../src/formats/read.js";
import { Origin, repair } from "../../../src/recover/repair/index.js";
import { corpusFile } from "../../support/project.js";
import { mend } from "../../support/repair.js";

const pkm = corpusFile("repair/scene.pkm");
const pms8 = corpusFile("repair/scene8.pms");
const pms16 = corpusFile("repair/scene16.pms");
const system2 = encode(
  {
    ...lighthouse(320, 240),
    format: "pms8",
    meta: { x: 8, y: 4, bankMask: 0, header: { system2Flag: 1 }, layout: [] },
  },
  "pms8",
);
const FILES = Object.entries({ pkm, pms8, pms16, system2 });

const streamOf = (bytes, index = 0) => decode(bytes).images[0].streams[index];
const inStream = (bytes, share, index = 0) =>
  streamOf(bytes, index).offset + Math.floor(streamOf(bytes, index).length * share);

describe.each(FILES)("%s", (name, bytes) => {
  it("gets most of the picture back after one fault of each kind, and calls next to nothing wrong decoded", () => {
    const sample = sampleOf(name, bytes);
    const trials = STREAM_FAULTS.map((fault, index) =>
      runTrial(sample, withStreamFaults(sample, [fault], new Random(index))),
    );
    expect(meanOf(trials, "repaired")).toBeGreaterThan(0.93);
    expect(meanOf(trials, "ploughed")).toBeLessThan(0.9);
    expect(meanOf(trials, "falselyDecoded")).toBeLessThan(0.002);
  });

  it.each([0, 0xf6, 0xff])("keeps a cut file in place, also when it is padded with %i", (filler) => {
    const cut = bytes.subarray(0, inStream(bytes, 0.6));
    for (const damaged of [cut, concatBytes([cut, new Uint8Array(700).fill(filler)])]) {
      const { codes, picture, wrongDecoded } = mend(bytes, damaged);
      expect(codes).toContain("stream.end-missing");
      expect(picture.filled).toBeGreaterThan(picture.mask.length / 4);
      expect(wrongDecoded).toBeLessThan(picture.image.width);
    }
  });

  it("believes a rescue map over bytes that look like data", () => {
    const offset = inStream(bytes, 0.5);
    const stale = patched(bytes, offset, bytes.subarray(offset - 600, offset - 400));
    const { actions, wrongDecoded, wrongMoved } = mend(bytes, stale, { unread: [{ offset, length: 200 }] });
    const cut = actions.find(({ code }) => code === "stream.resynchronized");
    expect(actions[0].code).toBe("file.unread");
    expect(cut.offset).toBeLessThanOrEqual(offset);
    expect(cut.offset + cut.length).toBeGreaterThanOrEqual(offset + 200);
    expect(wrongDecoded + wrongMoved).toBeLessThan(10);
  });

  it("leaves a healthy file alone, whatever follows it", () => {
    for (const trailer of [[], [0x1a], new Uint8Array(300), new Random(1).bytes(300), bytes, bytes.subarray(-200)]) {
      const padded = concatBytes([bytes, trailer]);
      expect(repair(padded)).toMatchObject({ outcome: "healthy", actions: [], bytes: padded });
    }
  });
});

// In a PKM, the scene's even dither would hide a shift of a few pixels.
const stripes = encode(
  indexedPicture(200, 120, RAINBOW, (x, y) => 10 + ((((x * x) >> 7) + (y >> 4)) % 40)),
  "pkm",
);

it.each(Object.entries({ pkm: stripes, pms8, pms16, system2 }))("handles three faults in a %s", (_name, bytes) => {
  const third = spliced(bytes, inStream(bytes, 0.85), 0, [1, 99, 3, 77, 5, 120, 201]);
  const second = patched(third, inStream(bytes, 0.65), new Uint8Array(200));
  const { share, codes, wrongDecoded } = mend(bytes, spliced(second, inStream(bytes, 0.3), 3));
  expect(codes.filter((code) => /^stream\./.test(code))).toHaveLength(3);
  expect(share).toBeGreaterThan(0.93);
  expect(wrongDecoded).toBe(0);
});

it("repairs a PKM that inserted bytes fill early, though it reads as valid", () => {
  const image = indexedPicture(96, 64, RAINBOW, (x, y) => 10 + ((x * x + (y >> 3) * 7) % 13));
  const bytes = encode(image, "pkm");
  const damaged = spliced(bytes, inStream(bytes, 0.4), 0, [200, 99, 150, 77, 180, 120, 201]);
  expect(decode(damaged).verdict).toBe("valid");
  expect(repair(concatBytes([bytes, [7, 8, 9]])).outcome, "its pattern is not taken for runs").toBe("healthy");
  expect(mend(bytes, damaged).share).toBeGreaterThan(0.999);
});

it("finds an alpha plane that lost bytes have moved, and repairs it too", () => {
  const damaged = spliced(spliced(pms16, inStream(pms16, 0.3, 1), 31), inStream(pms16, 0.5), 100);
  const { actions, wrongDecoded, wrongMoved } = mend(pms16, damaged);
  const messages = actions.map(({ message }) => message).join("\n");
  expect(messages).toContain(`the alpha plane starts at ${streamOf(pms16, 1).offset - 100}`);
  expect(messages).toMatch(/of the alpha plane: /);
  expect(wrongDecoded + wrongMoved, "less than a row").toBeLessThan(128);
});

it("finds a palette that follows a shortened stream", () => {
  const [image] = decode(pms8).images;
  const bytes = encode({ ...image, meta: { ...image.meta, layout: ["pixel_data", "palette"] } }, "pms8");
  expect(mend(bytes, spliced(bytes, inStream(bytes, 0.5), 50)).share).toBeGreaterThan(0.97);
});

it("calls copies of lost pixels filled", () => {
  const image = indexedPicture(64, 64, RAINBOW, (x, y) => (x < 32 ? 1 + ((x * 7) % 50) : (x * 31 + y * y * 17) % 200));
  const bytes = encode(image, "pms8");
  const { picture } = mend(bytes, patched(bytes, inStream(bytes, 0.3), new Uint8Array(100)));
  expect([picture.mask[63 * 64], picture.mask[64 * 64 - 1]]).toEqual([Origin.filled, Origin.moved]);
});

it("says so when a picture of noise hides the place of a fault", () => {
  const random = new Random(5);
  const bytes = encode(
    indexedPicture(64, 64, RAINBOW, () => 2 + random.below(254)),
    "pkm",
  );
  const { codes, wrongDecoded } = mend(bytes, spliced(bytes, inStream(bytes, 0.3), 1));
  expect(codes).toContain("reading.ambiguous");
  expect(wrongDecoded).toBe(0);
});

describe("fill", () => {
  const filledColors = (bytes, fill) => {
    const result = mend(bytes, spliced(bytes, inStream(bytes, 0.5), 300), { fill });
    const of = (image) => new Set(toColors(image).filter((_, pixel) => result.picture.mask[pixel] === Origin.filled));
    return { shown: of(result.picture.image), stored: of(decode(result.bytes).images[0]) };
  };

  it("paints one colour", () => {
    expect(filledColors(pms16, { color: 0xff00ffff }).stored).toEqual(new Set([0xff00ffff]));
    expect(filledColors(pkm, { color: 0x000000ff }).stored).toEqual(new Set([0x000000ff]));
  });

  it("is transparent in the picture, and in the file where the format allows", () => {
    expect(filledColors(pms16, "transparent").stored).toEqual(new Set([0]));
    expect(filledColors(pkm, "transparent")).toEqual({ shown: new Set([0]), stored: new Set([0x000000ff]) });
  });
});
