import type { EncodeOptions, Encoder, Gamut } from "../../../core/encoder.js";
import { UsageError } from "../../../core/errors.js";
import type { Image } from "../../../core/image.js";
import { metaOf } from "../../../core/meta.js";
import { colorModeNamed, colorModes } from "../color-modes.js";
import { DEPTHS, MAX_SIDE, WIDEST_ALIGNMENT } from "../layout.js";
import { GARMIN_BITMAP, garminMetaSchema } from "../meta.js";
import { colorOfStored, store } from "./nearest.js";
import { planBlocks, type Request } from "./plan.js";
import { writeBlock } from "./write-block.js";

function requestFor(image: Image, options: EncodeOptions): Request {
  const { bpp, align } = options;
  if (bpp !== undefined && !DEPTHS.includes(bpp)) {
    throw new UsageError(`a Garmin bitmap has 1, 2, 4, 8 or 16 bits a pixel, not ${bpp}`);
  }
  if (align !== undefined && !(Number.isInteger(align) && align >= 1 && align <= WIDEST_ALIGNMENT)) {
    throw new UsageError(`the rows of a Garmin bitmap are aligned to 1 to ${WIDEST_ALIGNMENT} bytes, not ${align}`);
  }
  return { image, options, meta: metaOf(image, [GARMIN_BITMAP], garminMetaSchema) };
}

/** For a picture that no form holds exactly: the mode asked for, the one that it came in, or else the richest. */
function gamut(image: Image, options: EncodeOptions): Gamut {
  const { meta } = requestFor(image, options);
  const mode = colorModeNamed(options.colorMode ?? meta?.colorMode ?? colorModes.rgb565.name);
  const { bpp = 16 } = options;
  const withAlphaMap = mode === colorModes.rgb565 && bpp === 16;
  return {
    maxSide: MAX_SIDE,
    maxColors: bpp === 16 ? Number.POSITIVE_INFINITY : 2 ** bpp,
    nearest: (color) => colorOfStored(mode, store(mode, color, withAlphaMap)),
    precision: mode.precision,
  };
}

function write(image: Image, options: EncodeOptions): Uint8Array {
  const written = planBlocks(requestFor(image, options)).map((block) => writeBlock(block()));
  const [smallest] = written.sort((a, b) => a.length - b.length);
  if (smallest) return smallest;
  throw new UsageError("no Garmin bitmap of this kind holds the picture; its rows may take at most 65,535 bytes");
}

export const garminEncoder: Encoder = {
  writers: ["connect-iq"],
  holds: (image, options) => planBlocks(requestFor(image, options)).length > 0,
  gamut,
  write,
};
