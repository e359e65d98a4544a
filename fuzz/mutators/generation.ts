import fc from "fast-check";
import type { Image } from "../../src/core/image.js";
import { pngTarget } from "../../src/formats/encode/target.js";
import { formatById } from "../../src/formats/registry.js";
import { variants } from "../arbitraries/index.js";
import { writePictureFile } from "../picture-file.js";
import { anyPng } from "./any-png.js";
import { groupBy } from "./layout.js";
import type { MutationContext, Mutator } from "./mutator.js";
import { repainted } from "./repaint.js";

/** A format that lists each pixel as text takes too long over more. */
const MOST_LISTED_PIXELS = 300;
const REPAINTED_LISTED_PIXELS = [16, 32, 64, 128];

const variantsByFormat = new Map(groupBy(variants, ({ format }) => format).map((group) => [group[0]!.format, group]));

function cropped(image: Image, mostPixels: number): Image {
  const width = Math.min(image.width, mostPixels);
  const height = Math.min(image.height, Math.floor(mostPixels / width));
  return { ...image, width, height, pixels: image.pixels.subarray(0, width * height) };
}

function generatePicture({ parent, random }: MutationContext): ReturnType<Mutator["mutate"]> {
  const { cases, name } = random.pick(variantsByFormat.get(parent.format)!);
  const sample = fc.sample(cases, { seed: random.below(2 ** 31), numRuns: 1, unbiased: true })[0]!;
  const image = formatById(sample.format).storesPixelValues ? sample.image : cropped(sample.image, MOST_LISTED_PIXELS);
  return { ...writePictureFile({ ...sample, image }), steps: [`a ${image.width}x${image.height} picture for ${name}`] };
}

function repaint({ parent, random }: MutationContext): ReturnType<Mutator["mutate"]> {
  const { id, storesPixelValues } = formatById(parent.format);
  const image = repainted(
    parent.image!,
    storesPixelValues ? Number.POSITIVE_INFINITY : random.pick(REPAINTED_LISTED_PIXELS),
    random,
  );
  return {
    ...writePictureFile({ image, format: id, options: {} }),
    steps: [`new pixels, ${image.width}x${image.height}`],
  };
}

export const generationMutators: readonly Mutator[] = [
  {
    name: "generation.repaint",
    layer: "generation",
    weight: 6,
    suits: ({ format, image }) => variantsByFormat.has(format) && image !== undefined,
    mutate: repaint,
  },
  {
    name: "generation.picture",
    layer: "generation",
    weight: 0.25,
    suits: ({ format }) => variantsByFormat.has(format),
    mutate: generatePicture,
  },
  {
    name: "generation.png",
    layer: "generation",
    weight: 16,
    suits: ({ format }) => format === pngTarget.id,
    mutate({ random }) {
      const { bytes, description } = anyPng(random);
      return { bytes, extension: ".png", steps: [description] };
    },
  },
];
