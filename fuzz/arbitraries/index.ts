import fc from "fast-check";
import type { EncodeOptions } from "../../src/core/encoder.js";
import { UsageError } from "../../src/core/errors.js";
import type { FormatId } from "../../src/core/format.js";
import type { Image } from "../../src/core/image.js";
import { pngTarget, type Target, targets } from "../../src/formats/encode/target.js";
import { imagesWithin } from "./images.js";

/**
 * A picture that `encode(image, format, options)` must write without loss. Read the result back with
 * `decode(bytes, { colorMode: options.colorMode })`, since a Garmin bitmap does not state its colour mode.
 */
export interface EncodeCase {
  image: Image;
  format: FormatId;
  options: EncodeOptions;
}

/** One format with one writer and, where it has them, one colour mode and depth. */
export interface Variant {
  name: string;
  format: FormatId;
  options: EncodeOptions;
  cases: fc.Arbitrary<EncodeCase>;
}

const DEPTHS = [1, 2, 4, 8, 16];
const ONE_BLACK_PIXEL: Image = { width: 1, height: 1, model: "rgba8888", pixels: Uint32Array.of(0xff) };

const storageOptions: fc.Arbitrary<EncodeOptions> = fc.record(
  { compress: fc.boolean(), align: fc.constantFrom(1, 2, 4, 8, 16, 32) },
  { requiredKeys: [] },
);

function isPossible({ encoder }: Target, options: EncodeOptions & { writer: string }): boolean {
  try {
    encoder.gamut(ONE_BLACK_PIXEL, options);
    encoder.write(ONE_BLACK_PIXEL, options);
    return true;
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

function variantOf(target: Target, fixed: EncodeOptions): Variant {
  const { id: format, encoder, colorModes } = target;
  const cases = (colorModes ? storageOptions : fc.constant({})).chain((storage) => {
    const options = { ...fixed, ...storage };
    return imagesWithin((image) => encoder.gamut(image, options)).map((image) => ({ image, format, options }));
  });
  return { name: [format, ...Object.values(fixed)].join(" "), format, options: fixed, cases };
}

function variantsOf(target: Target): Variant[] {
  const layouts = (target.colorModes ?? []).flatMap((colorMode) => DEPTHS.map((bpp) => ({ colorMode, bpp })));
  return target.encoder.writers
    .flatMap((writer) => [{}, ...layouts].map((layout) => ({ writer, ...layout })))
    .filter((options) => isPossible(target, options))
    .map((options) => variantOf(target, options));
}

export const variants: readonly Variant[] = targets.filter((target) => target !== pngTarget).flatMap(variantsOf);
