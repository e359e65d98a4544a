import { describe, expect, it } from "vitest";
import { Background, KINDS } from "../../../bench/carve/background.js";
import { healthySamples } from "../../../bench/carve/samples.js";
import { carve, decode, encode } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";
import { realFiles } from "../../support/real-files.js";
import { filler, found, joined } from "./planting.js";

const samples = healthySamples();

describe("healthy files", () => {
  it("cover every format that is carved", () => {
    const formats = new Set(samples.map(({ format }) => format));
    expect(formats).toEqual(new Set(["pkm", "pms8", "pms16", "garmin-bitmap", "pmap"]));
  });

  // Code is left to the benchmark, since it is taken from the Node program at hand.
  it.each(["noise", "zeros", "text"])("are found exactly, between %s", (kind) => {
    const [before, after] = [filler(kind, 101), filler(kind, 3000)];
    for (const { path, bytes, format } of samples) {
      const hit = { offset: 101, length: bytes.length, format, verdict: "valid" };
      expect(carve(joined(before, bytes, after)), path).toMatchObject([hit]);
    }
  });

  it.each([
    ["in order", samples],
    ["in reverse", samples.toReversed()],
    ["each twice", samples.flatMap((sample) => [sample, sample])],
  ])("are found back to back, %s", (_, files) => {
    let offset = 0;
    const expected = files.map(({ bytes }) => {
      offset += bytes.length;
      return [offset - bytes.length, bytes.length, "valid"];
    });
    expect(found(joined(...files.map(({ bytes }) => bytes)))).toEqual(expected);
  });

  const containers = [
    ...["ald/demoGA.ald", "prg/lighthouse.prg"].map((path) => ({ path, read: () => corpusFile(path) })),
    ...realFiles().filter(({ format, damaged }) => ["ald", "garmin-prg"].includes(format) && !damaged),
  ];

  it.each(containers)("are found inside $path", ({ read }) => {
    const members = decode(read()).images.filter(({ description }) => !/png|System 2/i.test(description));
    expect(found(read())).toEqual(members.map(({ offset, length }) => [offset, length, "valid"]));
  });
});

describe("signatures that start no file", () => {
  it.each(KINDS)("give no hit in %s", (kind) => {
    expect(carve(new Background(3).strewn(kind, 2 << 20, 2000))).toEqual([]);
  });

  it.each([
    ["words of 1", [0, 1]],
    ["words of 48", [48, 0]],
    ["double words", [7, 9, 0, 0]],
  ])("give no hit before a table of %s", (_, pattern) => {
    const table = new Uint8Array(20_000).map((_, at) => pattern[at % pattern.length]);
    expect(carve(joined("PKM\0", table, "PM\x01\0\x30\0\x08\0", table))).toEqual([]);
  });

  it.each(["pkm", "pms8"])("do not cut a %s whose pixels hold them", (format) => {
    const { palette } = decode(corpusFile("pkm/lighthouse.pkm")).images[0];
    const pixels = new Uint8Array(64 * 32).map((_, at) => (at >> 3) % 5);
    pixels.set(joined("PKM\0 PM\x01\0\x30\0\x08 \x0c\x11\xee\x5e 1\n#1A2B3C 1 4;5 "), 640);
    const bytes = encode({ width: 64, height: 32, model: "indexed", palette, pixels }, format);
    expect(Buffer.from(bytes).includes("1\n#1A2B3C 1 4;5")).toBe(true);
    expect(found(joined(bytes, filler("noise", 500)))).toEqual([[0, bytes.length, "valid"]]);
  });
});
