import { alphaOf, colorName } from "../../core/color.js";
import type { EncodeOptions } from "../../core/encoder.js";
import type { Image } from "../../core/image.js";
import { toColors } from "../../core/rgba.js";
import { plural } from "../../core/wording.js";
import { clearMissing } from "../../formats/colors/clear-missing.js";
import { shows } from "../../formats/colors/pixel-form.js";
import { type Replacements, replaceColors } from "../../formats/colors/replace.js";
import { type Encoded, encodeAs } from "../../formats/encode/encode.js";
import { adopt, withMetadataOf } from "../../formats/encode/like.js";
import { LossRefusal } from "../../formats/encode/losses.js";
import type { Target } from "../../formats/encode/target.js";
import { decode } from "../../formats/read.js";
import { chooseTarget, losesNothing, sistersOf } from "./choose-target.js";
import type { ConvertFlags } from "./flags.js";
import type { Product } from "./outputs.js";
import type { Picture } from "./source.js";

/** What is to be done with each picture. */
export interface Recipe {
  flags: ConvertFlags;
  /** The formats that the output may have. */
  candidates: readonly Target[];
  replacements: Replacements;
  /** From `--like`: it gives the metadata and the palette. */
  like?: Image;
  /** From `--into`: it gives the metadata, and a palette to a picture that has none. */
  replaced?: Image;
}

interface Draft extends Picture {
  notes: string[];
}

function applyOriginal(draft: Draft, { like, replaced, flags }: Recipe): void {
  const original = like ?? replaced;
  if (flags.strip) draft.image = { ...draft.image, format: undefined, writer: undefined, meta: undefined };
  else if (!like && replaced && draft.image.palette) draft.image = withMetadataOf(draft.image, replaced);
  else if (original) {
    const { image, notes, losses } = adopt(draft.image, original, { forcePalette: !!like, dither: flags.dither });
    draft.image = image;
    draft.notes.push(...notes);
    draft.losses.push(...losses);
  }
}

function applyReplacements(draft: Draft, replacements: Replacements): void {
  if (replacements.size === 0) return;
  const { image, found } = replaceColors(draft.image, replacements);
  const absent = [...replacements.keys()].filter((color) => !found.has(color)).map(colorName);
  if (absent.length > 0) draft.notes.push(`no pixel is ${absent.join(" or ")}, so there is nothing to replace`);
  draft.image = image;
}

function markMissing(draft: Draft, { encoder, title }: Target, options: EncodeOptions): void {
  const cleared = clearMissing(draft.image);
  if (cleared === draft.image) return;
  const canClear = alphaOf(encoder.gamut(cleared, options).nearest(0)) === 0;
  if (canClear) draft.image = cleared;
  draft.notes.push(
    canClear ? "missing pixels are transparent" : `missing pixels are filled in, as ${title} cannot leave them clear`,
  );
}

function encodeOptionsOf(
  { writer, lossy, dither, colorMode, bpp, align, compress }: ConvertFlags,
  target: Target,
): EncodeOptions {
  return target.colorModes ? { writer, lossy, dither, colorMode, bpp, align, compress } : { writer, lossy, dither };
}

/** A refusal also names a sister format that would lose nothing. */
function encodeOrAdvise(image: Image, target: Target, options: EncodeOptions): Encoded {
  try {
    return encodeAs(image, target, options);
  } catch (error) {
    if (!(error instanceof LossRefusal)) throw error;
    const sister = sistersOf(target).find((other) => losesNothing(image, other));
    if (sister) error.message += `; --to ${sister.id} loses nothing`;
    throw error;
  }
}

/** The form that was chosen for a format with colour modes. The file does not state its mode, so a reader may guess wrong. */
function describeForm(
  bytes: Uint8Array,
  { id }: Target,
  { colorMode, maxPixels }: ConvertFlags,
  notes: string[],
): string {
  const [meant] = decode(bytes, { format: id, colorMode, maxPixels }).images;
  const guessed = colorMode && decode(bytes, { format: id, maxPixels }).images[0];
  if (meant && guessed && !shows(guessed, toColors(meant))) {
    notes.push(`the output does not state its colour mode; read it with --color-mode ${colorMode}`);
  }
  return meant ? `, ${meant.description}` : "";
}

export function convertPicture(picture: Picture, recipe: Recipe): Product {
  const { flags } = recipe;
  const draft: Draft = { image: picture.image, losses: [...picture.losses], notes: [] };
  applyReplacements(draft, recipe.replacements);
  applyOriginal(draft, recipe);
  const target = chooseTarget(draft.image, recipe.candidates);
  if (draft.losses.length > 0 && !flags.lossy) throw new LossRefusal(target.title, draft.losses);
  const options = encodeOptionsOf(flags, target);
  markMissing(draft, target, options);
  const { bytes, writer, losses } = encodeOrAdvise(draft.image, target, options);
  const size = `${draft.image.width}x${draft.image.height}`;
  const rule = target.encoder.writers.length > 1 ? `, writer ${writer}` : "";
  const form = target.colorModes ? describeForm(bytes, target, flags, draft.notes) : "";
  return {
    bytes,
    description: `${size} ${target.title}${form}${rule}, ${plural(bytes.length, "byte")}`,
    notes: [...draft.notes, ...[...draft.losses, ...losses].map((loss) => `lossy: ${loss}`)],
  };
}
