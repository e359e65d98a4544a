import type { EncodeOptions } from "../../core/encoder.js";
import { UsageError } from "../../core/errors.js";
import type { FormatId } from "../../core/format.js";
import type { Image } from "../../core/image.js";
import { toColors } from "../../core/rgba.js";
import { formatById } from "../registry.js";

/** Writes a picture in a format. Throws a UsageError rather than lose anything. */
export function encode(image: Image, format: FormatId, options: EncodeOptions = {}): Uint8Array {
  const { encoder, title } = formatById(format);
  if (!encoder) throw new UsageError(`${title} is a container, not a picture format`);
  const writer = options.writer ?? (image.format === format ? image.writer : undefined) ?? encoder.writers[0]!;
  if (!encoder.writers.includes(writer)) {
    throw new UsageError(`${title} has no writer "${writer}"; it has ${encoder.writers.join(", ")}`);
  }
  const settings = { ...options, writer };
  const gamut = encoder.gamut(image, settings);
  if (Math.max(image.width, image.height) > gamut.maxSide)
    throw new UsageError(`the picture is too large for ${title}`);
  if (!encoder.holds(image, settings)) {
    const colors = [...new Set(toColors(image))];
    if (colors.length > gamut.maxColors || colors.some((color) => gamut.nearest(color) !== color)) {
      throw new UsageError(`${title} cannot hold this picture's colours`);
    }
  }
  return encoder.write(image, settings);
}
