import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { variants } from "../../../fuzz/arbitraries/index.js";
import { firstDifference } from "../../../src/core/bytes.js";
import { toColors } from "../../../src/core/rgba.js";
import { pngTarget, targets } from "../../../src/formats/encode/target.js";
import { importPng } from "../../../src/formats/png-image/index.js";
import { decode, encode } from "../../../src/index.js";

const SEED = 20_260_101;
/** Shared among a format's variants. */
const RUNS_A_FORMAT = 90;

const variantsOf = (format) => variants.filter((variant) => variant.format === format);
const runsOf = (format) => Math.max(6, Math.ceil(RUNS_A_FORMAT / variantsOf(format).length));

function longestRun(values) {
  let longest = 0;
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (values[end] === values[start]) end++;
    longest = Math.max(longest, end - start);
  }
  return longest;
}

const hasOpcodeByte = (values) => values?.some((value) => (value & 0xff) >= 0xf8);

/** The hard cases, judged by what was read back from the file. */
const EVERYWHERE = {
  "width 1": ({ width, height }) => width === 1 && height > 2,
  "a run past 65,535": ({ pixels }) => longestRun(pixels) > 65_535,
};
const HARD_CASES = {
  pkm: {
    "a pixel equal to the byte marker": ({ pixels, meta }) => pixels.includes(meta.byteMarker),
    "a pixel equal to the word marker": ({ pixels, meta }) => pixels.includes(meta.wordMarker),
  },
  pms8: { "a pixel equal to an opcode": ({ pixels }) => hasOpcodeByte(pixels) },
  pms16: {
    "a low byte equal to an opcode": ({ pixels }) => hasOpcodeByte(pixels),
    "an alpha equal to an opcode": ({ alpha }) => hasOpcodeByte(alpha),
  },
  "garmin-bitmap": {
    "all 256 byte values in an LZW map": ({ meta }) => meta.lzw?.byteMap.length === 512,
    "a dictionary reset": ({ meta, packets }) => meta.lzw && packets.length > 2 ** meta.lzw.maxWidth,
    "an alpha map": ({ alpha }) => alpha !== undefined,
    ...Object.fromEntries(
      [1, 2, 4, 8, 16].flatMap((bpp) => [
        [`raw rows at ${bpp} bpp`, ({ meta }) => meta.bpp === bpp && !meta.lzw],
        [`LZW at ${bpp} bpp`, ({ meta }) => meta.bpp === bpp && meta.lzw],
      ]),
    ),
  },
};

function roundTrip({ image, format, options }) {
  const bytes = encode(image, format, options);
  const decoded = decode(bytes, { colorMode: options.colorMode, packets: format === "garmin-bitmap" });
  expect(decoded.findings.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(decoded.format).toBe(format);
  const [back] = decoded.images;
  expect([back.width, back.height]).toEqual([image.width, image.height]);
  expect(firstDifference(toColors(back), toColors(image))).toBeUndefined();
  back.writer = options.writer;
  const throughPng = importPng(encode(back, "png")).image;
  expect(firstDifference(encode(throughPng, format), bytes)).toBeUndefined();
  return back;
}

describe.each(targets.filter((target) => target !== pngTarget))("$id", ({ id, encoder }) => {
  const hardCases = { ...EVERYWHERE, ...HARD_CASES[id] };
  const unreached = new Set(Object.keys(hardCases));

  it.each(variantsOf(id).map((variant, index) => [variant.name, variant, index]))(
    "%s reads back the same, and gives the same bytes after a trip through PNG",
    (_, { cases }, index) => {
      const property = fc.property(cases, (sample) => {
        const back = roundTrip(sample);
        for (const name of unreached) if (hardCases[name](back)) unreached.delete(name);
      });
      fc.assert(property, { seed: SEED + index, numRuns: runsOf(id), endOnFailure: true, includeErrorInReport: true });
    },
  );

  it("was tried with every writer and on every hard case", () => {
    expect([...new Set(variantsOf(id).map(({ options }) => options.writer))]).toEqual(encoder.writers);
    expect([...unreached]).toEqual([]);
  });
});
