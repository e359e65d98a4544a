import * as v from "valibot";
import { concatBytes } from "../src/core/bytes.js";
import { unsigned } from "../src/core/meta.js";
import { PIXEL_ARRAYS } from "../src/formats/colors/pixel-form.js";
import type { EncodeCase } from "./arbitraries/index.js";
import type { Input } from "./input.js";

/**
 * A generated picture that breaks an encoder has no file yet, so it is kept in one of its own: a line of JSON, the
 * palette, then the pixels. Pixels that are cut off read as 0, which lets the minimizer shorten it like any file.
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
  format: v.string(),
  options: v.looseObject({}),
});

export function writePictureFile({ image, format, options }: EncodeCase): Input {
  const { width, height, model, pixels, palette = new Uint8Array(0) } = image;
  const header = {
    width,
    height,
    version: 1,
    model,
    pixelBytes: pixels.BYTES_PER_ELEMENT,
    paletteBytes: palette.length,
    format,
    options,
  };
  const stored = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  return {
    bytes: concatBytes([Buffer.from(`${JSON.stringify(header)}\n`), palette, stored]),
    extension: PICTURE_EXTENSION,
  };
}

export function readPictureFile(bytes: Uint8Array): EncodeCase | undefined {
  const start = bytes.indexOf(LINE_FEED) + 1;
  const header = v.safeParse(
    v.pipe(v.string(), v.parseJson(), headerSchema),
    Buffer.from(bytes.subarray(0, start)).toString(),
  );
  if (!header.success) return undefined;
  const { width, height, model, pixelBytes, paletteBytes, format, options } = header.output;
  const pixels = new PIXEL_ARRAYS[pixelBytes](width * height);
  new Uint8Array(pixels.buffer).set(bytes.subarray(start + paletteBytes).subarray(0, pixels.byteLength));
  const palette = paletteBytes > 0 ? Uint8Array.from(bytes.subarray(start, start + paletteBytes)) : undefined;
  return { image: { width, height, model, pixels, palette }, format, options };
}
