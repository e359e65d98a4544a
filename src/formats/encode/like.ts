import { startsWith } from "../../core/bytes.js";
import type { Image } from "../../core/image.js";
import { paletteColors } from "../../core/palette.js";
import { toColors } from "../../core/rgba.js";
import { plural } from "../../core/wording.js";
import { extendPalette } from "../colors/extend-palette.js";
import { inFormOf } from "../colors/pixel-form.js";
import { formats } from "../registry.js";
import { nearestIn } from "./nearest.js";
import { remap } from "./reduce.js";

export interface Adopted {
  image: Image;
  /** What changed in the original's palette. */
  notes: string[];
  losses: string[];
}

export interface AdoptOptions {
  /** When the palette has no room for the new colours, move them to its nearest ones rather than give it up. */
  forcePalette?: boolean;
  dither?: boolean;
}

export function withMetadataOf(image: Image, { format, writer, meta }: Image): Image {
  return { ...image, format, writer, meta };
}

function isBoundToPalette(original: Image): boolean {
  const encoder = formats.find(({ id }) => id === original.format)?.encoder;
  return (encoder?.gamut(original, {}).maxColors ?? 0) <= 256;
}

function sharesPalette(image: Image, original: Image): boolean {
  const { palette, pixels } = image;
  if (!palette || image.alpha || original.alpha || !startsWith(original.palette!, palette)) return false;
  return pixels.every((index) => index < palette.length >> 2);
}

/** Gives an edited picture the metadata of its original, and its palette or pixel layout if the colours allow. */
export function adopt(image: Image, original: Image, options: AdoptOptions = {}): Adopted {
  const { width, height, trust } = image;
  const adopted = (stored = image, notes: string[] = [], losses: string[] = []): Adopted => ({
    image: withMetadataOf({ ...stored, trust }, original),
    notes,
    losses,
  });
  const colors = toColors(image, { keepHidden: true });
  const { palette } = original;
  if (!palette || original.alpha) return adopted(inFormOf(original, colors, width, height));
  if (sharesPalette(image, original)) return adopted({ ...image, palette });
  const extension = extendPalette(original, colors, width, height);
  const added = plural(extension.added, "new colour");
  if (extension.image) return adopted(extension.image, extension.added > 0 ? [`${added} put into the palette`] : []);
  if (!options.forcePalette || !isBoundToPalette(original)) return adopted();
  const nearest = remap(colors, width, nearestIn(paletteColors(palette)), options.dither === true);
  const loss = `the original's palette has no room for ${added}, so the nearest entries stand in`;
  return adopted(inFormOf(original, nearest, width, height), [], [loss]);
}
