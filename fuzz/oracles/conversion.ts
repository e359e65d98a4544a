import { firstDifference } from "../../src/core/bytes.js";
import { colorName } from "../../src/core/color.js";
import type { EncodeOptions } from "../../src/core/encoder.js";
import type { Image } from "../../src/core/image.js";
import type { DecodeOptions } from "../../src/core/options.js";
import { clearMissing } from "../../src/formats/colors/clear-missing.js";
import { countColors } from "../../src/formats/colors/count.js";
import { parseRegion } from "../../src/formats/colors/region.js";
import { parseReplacements, replaceColors } from "../../src/formats/colors/replace.js";
import { type Encoded, encodeAs } from "../../src/formats/encode/encode.js";
import { adopt } from "../../src/formats/encode/like.js";
import { pngTarget, type Target, targets } from "../../src/formats/encode/target.js";
import { importPng } from "../../src/formats/png-image/index.js";
import { decode } from "../../src/formats/read.js";
import type { Random } from "../random.js";
import { colored, expectSamePicture, expectValid, unlessRefused } from "./compare.js";
import { type Oracle, Violation } from "./oracle.js";

/** A larger picture reaches no other branch, and takes long to write as text. */
const MOST_PIXELS = 2048;

/** Reads an encoder's output, which must be valid. */
function readBack(bytes: Uint8Array, { id }: Target, options: DecodeOptions): Image {
  if (id === pngTarget.id) {
    const { image, faults } = importPng(bytes);
    if (!image || faults.length > 0) throw new Violation("the output as png is damaged", faults[0]?.message);
    return image;
  }
  const decoded = decode(bytes, options);
  expectValid(decoded, `the output as ${id}`);
  if (decoded.format !== id || !decoded.images[0])
    throw new Violation(`the output as ${id} is read as ${decoded.format}`);
  return decoded.images[0];
}

/** The output must be valid, and show the picture unless the encoder has named a loss. */
export function expectWrittenAs(
  image: Image,
  { bytes, losses }: Encoded,
  target: Target,
  { colorMode }: EncodeOptions,
  { format }: DecodeOptions = {},
): void {
  // A header that is kept as it was may be so odd that, like the original, it needs its extension or `--as`.
  const hints =
    image.format === target.id ? { fileName: `output${target.extensions[0]}`, format: format && image.format } : {};
  let copy = colored(readBack(bytes, target, { ...hints, colorMode }));
  if (losses.length > 0) return;
  // When no form reads back by the default guess, the picture stays in the colour mode that it came in.
  const ownMode = colorMode === undefined ? colorModeOf(image, target) : undefined;
  if (ownMode && firstDifference(colored(image).colors, copy.colors) !== undefined) {
    copy = colored(readBack(bytes, target, { ...hints, colorMode: ownMode }));
  }
  expectSamePicture(colored(image), copy, `writing ${target.id} silently changes the picture`);
}

function anyOptions({ encoder, colorModes }: Target, random: Random): EncodeOptions {
  const sometimes = <Value>(values: readonly Value[]): Value | undefined =>
    random.oneIn(3) ? random.pick(values) : undefined;
  const options = { writer: sometimes(encoder.writers), lossy: !random.oneIn(4), dither: random.oneIn(8) };
  if (!colorModes) return options;
  const layout = {
    bpp: sometimes([1, 2, 3, 4, 8, 16]),
    align: sometimes([0, 1, 2, 4, 32]),
    compress: sometimes([true, false]),
  };
  return { ...options, colorMode: sometimes(colorModes), ...layout };
}

function checkCounts(image: Image, random: Random): void {
  const corners = [image.width, image.height, image.width, image.height].map((side) => random.below(side + 2));
  const { colors, pixels, missing, region } = countColors(image, {
    region: random.oneIn(2) ? parseRegion(corners.join()) : undefined,
    maxPositions: 1,
  });
  const area = region ? (region.x2 - region.x1 + 1) * (region.y2 - region.y1 + 1) : 0;
  const shown = colored(image).colors;
  const isMisplaced = colors.some(
    ({ color, positions: [first] }) => shown[first![1] * image.width + first![0]] !== color,
  );
  if (isMisplaced || pixels + missing !== area || (missing > 0 && !image.trust))
    throw new Violation("the colour counts are wrong");
}

/** What a user does between reading and writing: replaces a colour, and has the result made like the original. */
function edited(image: Image, random: Random): Image {
  const { width, height, colors } = colored(image);
  const [from, to] = [
    random.pick(colors),
    random.oneIn(2) ? random.pick(colors) : (random.below(2 ** 32) | 0xff) >>> 0,
  ];
  const { image: replaced } = replaceColors(image, parseReplacements([`${colorName(from)}=${colorName(to)}`]));
  const expected = { width, height, colors: Uint32Array.from(colors, (color) => (color === from ? to : color)) };
  expectSamePicture(expected, colored(replaced), "replacing a colour gives another picture");
  const plain: Image = random.oneIn(2) ? replaced : { width, height, model: "rgba8888", pixels: expected.colors };
  const adopted = adopt(plain, image, { forcePalette: random.oneIn(2), dither: random.oneIn(2) });
  if (adopted.losses.length === 0) expectSamePicture(expected, colored(adopted.image), "--like changes the picture");
  return adopted.image;
}

/** Another picture, with many colours and perhaps another size, is made like the original. */
function redrawn(original: Image, random: Random): Image {
  const [width, height] = random.oneIn(2) ? [original.width, original.height] : [random.size(24), random.size(24)];
  const alpha = random.pick([0xff, 0xff, 0]);
  const pixels = new Uint32Array(width * height).map(() => random.below(2 ** 32) | alpha);
  const image: Image = { width, height, model: "rgba8888", pixels };
  const adopted = adopt(image, original, { forcePalette: random.oneIn(2), dither: random.oneIn(2) });
  if (adopted.losses.length === 0)
    expectSamePicture(colored(image), colored(adopted.image), "--like changes the picture");
  return adopted.image;
}

export const conversionOracle: Oracle = {
  name: "conversion",
  every: 32,
  check({ images, random, options: reading }) {
    const source = random.pick(images) as Image | undefined;
    if (!source || source.pixels.length > MOST_PIXELS) return;
    checkCounts(source, random);
    const change = random.pick([edited, edited, redrawn, undefined, undefined]);
    const image = change?.(clearMissing(source), random) ?? clearMissing(source);
    const target = (random.oneIn(2) && targets.find(({ id }) => id === image.format)) || random.pick(targets);
    const options = anyOptions(target, random);
    const encoded = unlessRefused(() => encodeAs(image, target, options));
    if (!encoded) return;
    expectWrittenAs(image, encoded, target, options, reading);
  },
};

/** A format that does not state its colour mode keeps the one that the picture was read with. */
export function colorModeOf({ format, meta }: Image, target: Pick<Target, "id">): string | undefined {
  return format === target.id ? (meta as { colorMode?: string } | undefined)?.colorMode : undefined;
}
