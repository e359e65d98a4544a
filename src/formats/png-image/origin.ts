import * as v from "valibot";
import { fromHex, isAllZero, toHex } from "../../core/bytes.js";
import { UsageError } from "../../core/errors.js";
import type { Image } from "../../core/image.js";
import { hexBytes, unsigned } from "../../core/meta.js";
import { toColors } from "../../core/rgba.js";
import { extendPalette } from "../colors/extend-palette.js";
import { blankImage, formOf, keepStoredValues, PIXEL_ARRAYS, shows, storeInForm } from "../colors/pixel-form.js";

/** The keyword of the text chunk that says where a PNG's picture came from. */
export const ORIGIN_KEYWORD = "kt-forensics";
const ORIGIN_VERSION = 1;

const originSchema = v.object({
  version: v.literal(ORIGIN_VERSION),
  format: v.optional(v.string()),
  writer: v.optional(v.string()),
  meta: v.optional(v.unknown()),
  model: v.picklist(["indexed", "rgb565", "rgb565-keyed", "argb1555", "rgba8888"]),
  pixelBytes: v.picklist([1, 2, 4]),
  alphaPlane: v.boolean(),
  premultiplied: v.boolean(),
  /** R, G, B, A in hex. It outlives an editor that saves the PNG without a palette. */
  palette: v.optional(
    v.pipe(
      hexBytes(),
      v.check((text) => text.length % 8 === 0, "Invalid palette length"),
    ),
  ),
  /** Pixel number, value and alpha, for the stored values that their colour does not tell. */
  exceptions: v.optional(v.array(v.tuple([unsigned(32), unsigned(32), unsigned(8)]))),
});

type Origin = v.InferOutput<typeof originSchema>;

function exceptionsOf(image: Image, colors: Uint32Array): Origin["exceptions"] {
  const { pixels, alpha } = image;
  const guess = storeInForm(colors, image.width, image.height, formOf(image));
  const exceptions: [number, number, number][] = [];
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    if (guess.pixels[pixel] === pixels[pixel] && guess.alpha?.[pixel] === alpha?.[pixel]) continue;
    exceptions.push([pixel, pixels[pixel]!, alpha?.[pixel] ?? 255]);
  }
  return exceptions.length > 0 ? exceptions : undefined;
}

/** The chunk's text: JSON in ASCII. `colors` are the PNG's pixels, unless it is indexed. */
export function describeOrigin(image: Image, colors?: Uint32Array): string {
  const { format, writer, meta } = image;
  const { palette, ...form } = formOf(image);
  const storage = { palette: palette && toHex(palette), exceptions: colors && exceptionsOf(image, colors) };
  const origin: Origin = { version: ORIGIN_VERSION, format, writer, meta, ...form, ...storage };
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(origin).replace(/[^ -~]/g, escaped);
}

function parseOrigin(text: string, offset: number): Origin {
  const refuse = (reason: string): UsageError =>
    new UsageError(`the ${ORIGIN_KEYWORD} text chunk at byte ${offset} ${reason}; --strip ignores it`);
  let json: unknown;
  try {
    json = JSON.parse(text);
    // Nesting too deep to be written again would otherwise overflow the stack on export.
    JSON.stringify(json);
  } catch {
    throw refuse("is not JSON, or is nested too deeply");
  }
  if (v.is(v.object({ version: v.number() }), json) && json.version > ORIGIN_VERSION) {
    throw refuse(`has version ${json.version}, which needs a newer kt-forensics (this one reads ${ORIGIN_VERSION})`);
  }
  const result = v.safeParse(originSchema, json, { abortEarly: true });
  if (result.issues)
    throw refuse(`is wrong at ${v.getDotPath(result.issues[0]) ?? "its top"}: ${result.issues[0].message}`);
  return result.output;
}

/** An indexed PNG keeps its own palette, which may have been edited, less the padding that `exportPng` gave it. */
function restoreIndexed(image: Image, paletteBytes: number, { pixelBytes }: Origin): Image {
  const palette = image.palette!;
  const padded = isAllZero(palette.subarray(paletteBytes));
  const pixels = pixelBytes === 1 ? image.pixels : new PIXEL_ARRAYS[pixelBytes](image.pixels);
  return { ...image, pixels, palette: padded ? palette.subarray(0, paletteBytes) : palette };
}

/** The picture in the form that it had, or as it is when an edit has brought colours which that form cannot take. */
function restoreForm(image: Image, origin: Origin): Image {
  const palette = origin.model === "indexed" ? fromHex(origin.palette ?? "") : undefined;
  const hasPlainPalette = palette !== undefined && !origin.alphaPlane;
  if (hasPlainPalette && image.palette && palette.length <= 1024) return restoreIndexed(image, palette.length, origin);
  const form = { ...origin, palette };
  const colors = toColors(image, { keepHidden: true });
  const restored = storeInForm(colors, image.width, image.height, form);
  const { exceptions = [] } = origin;
  const stored = blankImage(exceptions.length, 1, form);
  const places = exceptions.map(([place, value, alpha], at) => {
    stored.pixels[at] = value;
    if (stored.alpha) stored.alpha[at] = alpha;
    return place;
  });
  keepStoredValues(restored, colors, stored, places);
  if (shows(restored, colors)) return { ...restored, trust: image.trust };
  const extended = hasPlainPalette ? extendPalette(restored, colors, image.width, image.height).image : undefined;
  return extended ? { ...extended, trust: image.trust } : image;
}

/** Gives a PNG's picture what the chunk at `offset` says of it. Throws a UsageError if that cannot be read. */
export function applyOrigin(image: Image, text: string, offset: number): Image {
  const origin = parseOrigin(text, offset);
  return { ...restoreForm(image, origin), format: origin.format, writer: origin.writer, meta: origin.meta };
}
