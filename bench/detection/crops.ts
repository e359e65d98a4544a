import { Random } from "../../fuzz/random.js";
import type { EncodeOptions } from "../../src/core/encoder.js";
import type { Image } from "../../src/core/image.js";
import { toColors } from "../../src/core/rgba.js";
import { encode } from "../../src/formats/encode/encode.js";
import type { Sample } from "./samples.js";

const SMALLEST_SIDE = 24;
const LARGEST_SIDE = 120;

/** Mostly plain rows, where a picture's own edges may fall on sector boundaries by chance. */
const TARGETS: readonly [format: string, options: EncodeOptions][] = [
  ["garmin-bitmap", { compress: false }],
  ["garmin-bitmap", { compress: false, bpp: 16 }],
  ["pkm", { writer: "unpacked" }],
  ["pms8", {}],
];

function cropOf(image: Image, random: Random): Image {
  const side = (whole: number): number => random.between(SMALLEST_SIDE, Math.min(whole, LARGEST_SIDE));
  const [width, height] = [side(image.width), side(image.height)];
  const corner = random.between(0, image.height - height) * image.width + random.between(0, image.width - width);
  const colors = toColors(image);
  const pixels = new Uint32Array(width * height).map(
    (_, pixel) => colors[corner + Math.floor(pixel / width) * image.width + (pixel % width)]!,
  );
  return { width, height, pixels, model: "rgba8888" };
}

/** Sound files in numbers, to measure false alarms. */
export function* croppedPictures(samples: readonly Sample[], count: number): Generator<Uint8Array> {
  const random = new Random(2);
  const images = samples
    .flatMap(({ decoded }) => decoded.images)
    .filter(({ width, height }) => Math.min(width, height) >= SMALLEST_SIDE * 2);
  for (let made = 0; made < count; made++) {
    const [format, options] = TARGETS[made % TARGETS.length]!;
    yield encode(cropOf(random.pick(images), random), format, { ...options, lossy: true });
  }
}
