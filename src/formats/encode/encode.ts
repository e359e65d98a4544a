import type { EncodeOptions } from "../../core/encoder.js";
import { UsageError } from "../../core/errors.js";
import type { FormatId } from "../../core/format.js";
import type { Image } from "../../core/image.js";
import { toColors } from "../../core/rgba.js";
import { grouped } from "../../core/wording.js";
import { checkImage, checkOptions } from "./check.js";
import { LossRefusal, lossesOf } from "./losses.js";
import { reduce } from "./reduce.js";
import { type Target, targetById } from "./target.js";

export interface Encoded {
  bytes: Uint8Array;
  writer: string;
  /** What `lossy` gave up, each as a clause. */
  losses: string[];
}

export function checkWriter({ title, encoder }: Target, writer: string | undefined): void {
  if (writer === undefined || encoder.writers.includes(writer)) return;
  throw new UsageError(`${title} has no writer "${writer}"; it has ${encoder.writers.join(", ")}`);
}

function defaultWriter(image: Image, { id, encoder: { writers } }: Target): string {
  const own = writers.length > 1 && image.format === id ? image.writer : undefined;
  return own !== undefined && writers.includes(own) ? own : writers[0]!;
}

/** `encode`, with an account of what it did. */
export function encodeAs(image: Image, target: Target, options: EncodeOptions): Encoded {
  checkImage(image);
  checkOptions(options);
  checkWriter(target, options.writer);
  const { encoder, title } = target;
  const writer = options.writer ?? defaultWriter(image, target);
  const settings = { ...options, writer };
  const gamut = encoder.gamut(image, settings);
  if (Math.max(image.width, image.height) > gamut.maxSide) {
    const limit = `${title} holds at most ${grouped(gamut.maxSide)} pixels a side`;
    throw new UsageError(`the picture is ${image.width}x${image.height}, and ${limit}`);
  }
  const colors = encoder.holds(image, settings) ? undefined : toColors(image, { keepHidden: true });
  const losses = colors ? lossesOf(colors, gamut) : [];
  if (losses.length > 0 && !options.lossy) throw new LossRefusal(title, losses);
  const storable = colors && losses.length > 0 ? reduce(image, colors, gamut, options.dither === true) : image;
  return { bytes: encoder.write(storable, settings), writer, losses };
}

/** Writes a picture in a format, or as `png`. Unless `lossy` is set, it throws a UsageError rather than change a pixel. */
export function encode(image: Image, format: FormatId, options: EncodeOptions = {}): Uint8Array {
  return encodeAs(image, targetById(format), options).bytes;
}
