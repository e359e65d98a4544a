import type { EncodeOptions } from "../../core/encoder.js";
import { UsageError } from "../../core/errors.js";
import type { ColorModel, Image } from "../../core/image.js";
import { grouped } from "../../core/wording.js";

const ARRAYS_OF_MODEL: Record<ColorModel, readonly string[]> = {
  indexed: ["Uint8Array", "Uint16Array", "Uint32Array"],
  rgb565: ["Uint16Array"],
  "rgb565-keyed": ["Uint16Array"],
  argb1555: ["Uint16Array"],
  rgba8888: ["Uint32Array"],
};

const OPTION_TYPES: Record<keyof EncodeOptions, string> = {
  writer: "string",
  lossy: "boolean",
  dither: "boolean",
  colorMode: "string",
  bpp: "number",
  align: "number",
  compress: "boolean",
};

/** Unlike `instanceof`, this also knows arrays from another realm. */
const arrayType = (value: unknown): string => Object.prototype.toString.call(value).slice("[object ".length, -1);

function checkPlane(image: Image, field: "pixels" | "alpha" | "trust", types: readonly string[]): void {
  const { width, height, [field]: plane } = image;
  if (!types.includes(arrayType(plane))) {
    throw new UsageError(`image.${field} must be a ${types.join(" or ")} here, not ${arrayType(plane)}`);
  }
  if (plane!.length !== width * height) {
    const needed = `${width}x${height} needs ${grouped(width * height)}, one a pixel`;
    throw new UsageError(`image.${field} has ${grouped(plane!.length)} values, but ${needed}`);
  }
}

/** Throws a UsageError for a picture whose parts do not fit together, as a hand-made one may. */
export function checkImage(image: Image): void {
  if (typeof image !== "object" || image === null) {
    throw new UsageError(`expected a picture, such as decode(bytes).images[0], not ${image}`);
  }
  const { width, height, model, palette } = image;
  if (![width, height].every((side) => Number.isSafeInteger(side) && side > 0)) {
    throw new UsageError(`a picture's width and height must be whole numbers above 0, not ${width} and ${height}`);
  }
  if (!Object.hasOwn(ARRAYS_OF_MODEL, model)) {
    throw new UsageError(`image.model must be one of ${Object.keys(ARRAYS_OF_MODEL).join(", ")}, not ${model}`);
  }
  checkPlane(image, "pixels", ARRAYS_OF_MODEL[model]);
  for (const field of ["alpha", "trust"] as const) if (image[field]) checkPlane(image, field, ["Uint8Array"]);
  if (model === "indexed" && (arrayType(palette) !== "Uint8Array" || palette!.length % 4 !== 0)) {
    throw new UsageError("an indexed picture needs image.palette, a Uint8Array with R, G, B, A for each entry");
  }
}

export function checkOptions(options: EncodeOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(OPTION_TYPES, name)) {
      throw new UsageError(`unknown option "${name}"; the options are ${Object.keys(OPTION_TYPES).join(", ")}`);
    }
    const type = OPTION_TYPES[name as keyof EncodeOptions];
    if (value !== undefined && typeof value !== type) throw new UsageError(`the option ${name} must be a ${type}`);
  }
  if (options.dither && !options.lossy) throw new UsageError("--dither changes pixels, so it needs --lossy too");
}
