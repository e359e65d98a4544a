import * as v from "valibot";
import { concatBytes } from "../src/core/bytes.js";
import type { PixelArray } from "../src/core/image.js";
import { unsigned } from "../src/core/meta.js";
import { PIXEL_ARRAYS } from "../src/formats/colors/pixel-form.js";
import type { EncodeCase } from "./arbitraries/index.js";
import type { Input } from "./input.js";

/**
 * A generated picture that breaks an encoder has no file yet, so it is kept in one of its own: a line of JSON, the
 * palette, the pixels and any alpha plane. Pixels that are cut off read as 0, which lets the minimizer shorten it like any file.
 */
export const PICTURE_EXTENSION = ".ktpic";
const LINE_FEED = 10;

const headerSchema = v.object({
  width: unsigned(10),
  height: unsigned(10),
  version: v.literal(1),
  model: v.picklist(["indexed", "rgb565", "rgb565-keyed", "argb1555", "rgba8888"]),
  pixelBytes: v.picklist([1, 2, 4]),
  paletteBytes: unsigned(16),
  hasAlpha: v.boolean(),
  premultiplied: v.optional(v.boolean()),
  format: v.string(),
  meta: v.optional(v.unknown()),
  options: v.looseObject({}),
});

const lineSchema = v.pipe(v.string(), v.parseJson(), headerSchema);

export function writePictureFile({ image, format, options }: EncodeCase): Input {
  const { width, height, model, pixels, palette = [], alpha, premultiplied, meta } = image;
  const form = {
    model,
    pixelBytes: pixels.BYTES_PER_ELEMENT,
    paletteBytes: palette.length,
    hasAlpha: alpha !== undefined,
    premultiplied,
  };
  const header = Buffer.from(`${JSON.stringify({ width, height, version: 1, ...form, format, options, meta })}\n`);
  const stored = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  return { bytes: concatBytes([header, palette, stored, alpha ?? []]), extension: PICTURE_EXTENSION };
}

export function readPictureFile(bytes: Uint8Array): EncodeCase | undefined {
  let at = bytes.indexOf(LINE_FEED) + 1;
  const header = v.safeParse(lineSchema, Buffer.from(bytes.subarray(0, at)).toString());
  if (!header.success) return undefined;
  const filled = <Plane extends PixelArray>(plane: Plane): Plane => {
    new Uint8Array(plane.buffer).set(bytes.subarray(at, at + plane.byteLength));
    at += plane.byteLength;
    return plane;
  };
  const { width, height, model, pixelBytes, paletteBytes, hasAlpha, premultiplied, format, options, meta } =
    header.output;
  const palette = paletteBytes > 0 ? filled(new Uint8Array(paletteBytes)) : undefined;
  const pixels = filled(new PIXEL_ARRAYS[pixelBytes](width * height));
  const alpha = hasAlpha ? filled(new Uint8Array(width * height)) : undefined;
  const image = {
    width,
    height,
    model,
    pixels,
    palette,
    alpha,
    premultiplied,
    meta,
    format: meta ? format : undefined,
  };
  return { image, format, options };
}
