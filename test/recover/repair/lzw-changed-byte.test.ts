import { describe, expect, it } from "vitest";
import { patched } from "../../../corpus/recipes/recipe.js";
import { asLzw, sampleOf } from "../../../scripts/reports/recovery/samples.js";
import { changeLzwByte } from "../../../scripts/reports/recovery/stretches.js";
import { toColors } from "../../../src/core/rgba.js";
import { decode } from "../../../src/formats/read.js";
import { Origin, repair } from "../../../src/recover/repair/index.js";
import { corpusFile } from "../../support/project.js";
import { realFiles } from "../../support/real-files.js";

const stored = (name) => sampleOf(name, corpusFile(`garmin/${name}.mcb`));

/** Cases on real pictures, converted to LZW. */
const onConverted = (cases) =>
  cases.flatMap(([name, offset, value]) =>
    realFiles(["garmin", "pms", "pkm"])
      .filter(({ path }) => path.endsWith(name))
      .slice(0, 1)
      .map(({ read }) => ({ name, offset, value, sample: () => asLzw(sampleOf(name, read())) })),
  );

describe("a changed code that leaves every stretch sound", () => {
  it.each([
    ["lighthouse-lzw", 1358, 240],
    ["lighthouse-lzw", 1608, 58],
    ["lighthouse-lzw", 1609, 56],
    ["lighthouse-lzw", 1998, 203],
    ["lighthouse-lzw", 395, 69],
    ["rgb565-alpha-lzw", 307, 11],
    ["rgb565-alpha-lzw", 620, 210],
    ["rgb565-lzw-raw-alpha", 264, 189],
  ])("is found in %s at byte %i, though another stretch has a smoother correction", (name, offset, value) => {
    expect(changeLzwByte(stored(name), offset, value).outside).toBe(0);
  });

  it.each(
    onConverted([
      ["16-dither-95x71.pms", 6989, 196],
      ["bench-16-scene.pms", 25345, 72],
    ]),
  )("is found among the many stretches of $name", ({ sample, offset, value }) => {
    expect(changeLzwByte(sample(), offset, value).outside).toBe(0);
  });

  it.each(onConverted([["bench-8-dither.pms", 88144, 24]]))(
    "leaves no shifted pixel decoded in $name, whose rows show no break",
    ({ sample, offset, value }) => expect(changeLzwByte(sample(), offset, value).falselyDecoded).toBe(0),
  );

  it("is found although other bytes follow the file", () => {
    const { bytes, colors } = stored("lighthouse-lzw");
    const damaged = patched(bytes, 1609, [56]);
    const alone = repair(damaged);
    const followed = repair(Uint8Array.of(...damaged, ...new Uint8Array(300)));
    expect(followed.actions[0]).toMatchObject({ code: "stream.corrected", offset: alone.actions[0].offset });
    expect(toColors(followed.images[0].image).subarray(-2000)).toEqual(colors.subarray(-2000));
  });

  it("is called ambiguous when two healthy files are each one byte away from the damaged one", () => {
    const first = stored("rgb565-alpha-lzw").bytes;
    const damaged = patched(first, 553, [57]);
    const second = patched(damaged, 276, [207]);
    expect(decode(second)).toMatchObject({ verdict: "valid", findings: decode(first).findings });
    const { actions, images } = repair(damaged);
    expect(actions.map(({ message }) => message)).toContainEqual(expect.stringContaining("another stretch"));
    const [ofFirst, ofSecond] = [first, second].map((bytes) => toColors(decode(bytes).images[0]));
    const disputed = [...ofFirst.keys()].filter((pixel) => ofFirst[pixel] !== ofSecond[pixel]);
    expect(disputed.length).toBeGreaterThan(0);
    expect(disputed.filter((pixel) => images[0].mask[pixel] === Origin.decoded)).toEqual([]);
  });
});

it.each(onConverted([["highcolor.pms", 856, 228]]))(
  "takes no reset off the grid of $name, although the codes from there on are sound",
  ({ sample, offset, value }) => expect(changeLzwByte(sample(), offset, value).outside).toBe(0),
);

it.each(onConverted([["0000-16bpp-rgb565-60x60-1.mcb", 1989, 245]]))(
  "does not give the 16-bit $name a map because of four bytes too many",
  ({ sample, offset, value }) => {
    const { actions } = repair(patched(sample().bytes, offset, [value]));
    expect(actions.map(({ code }) => code)).not.toContain("header.field");
  },
);

it("does not narrow a picture whose alpha map a changed code leaves some columns short", () => {
  const { actions, images } = repair(patched(stored("rgb565-alpha-lzw").bytes, 874, [196]));
  expect(images[0].image.width).toBe(24);
  expect(actions[0].code).toBe("stream.corrected");
});
