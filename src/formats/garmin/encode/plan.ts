import type { EncodeOptions } from "../../../core/encoder.js";
import type { Image } from "../../../core/image.js";
import { type ColorMode, colorModeNamed, colorModes } from "../color-modes.js";
import {
  alignedStride,
  bodySize,
  Flag,
  hasAlphaMap,
  isCompressed,
  MAX_SIDE,
  NO_PADDED_WIDTH,
  rowBytes,
} from "../layout.js";
import type { GarminMeta, Storage } from "../meta.js";
import { keepForm } from "./keep-form.js";
import { type Form, formsOf, ownSwatches, readsBack, type Swatches, usedSwatches, valuesOf } from "./new-forms.js";
import type { Block } from "./write-block.js";

/** The commonest first, since a stride often fits several. */
const ALIGNMENTS = [4, 8, 16, 32, 2, 1];

export interface Request {
  image: Image;
  options: EncodeOptions;
  meta?: GarminMeta;
}

function strideFor({ image: { width }, options, meta }: Request, bpp: number): number {
  if (options.align !== undefined || !meta) return alignedStride({ width, bpp }, options.align ?? 1);
  if (meta.width === width && meta.bpp === bpp && meta.stride >= rowBytes(meta)) return meta.stride;
  return alignedStride({ width, bpp }, ALIGNMENTS.find((align) => alignedStride(meta, align) === meta.stride) ?? 1);
}

/** The header's fields for a form: from the options, then from the block that the picture came from. */
function storageFor(request: Request, form: Pick<Form, "bpp" | "flags" | "map">): Storage {
  const { image, options, meta } = request;
  const compress = options.compress ?? (meta !== undefined && isCompressed(meta));
  const flags = (form.flags & ~Flag.compressed) | (compress ? Flag.compressed : 0);
  const stride = strideFor(request, form.bpp);
  const storage: Storage = { bpp: form.bpp, map: form.map, flags, stride };
  if (meta?.paddedWidth === undefined || flags !== 0) return storage;
  const keepsWidth = meta.width === image.width && meta.stride === stride && meta.paddedWidth >= image.width;
  const paddedWidth = keepsWidth ? meta.paddedWidth : Math.floor((stride * 8) / form.bpp);
  return paddedWidth < NO_PADDED_WIDTH ? { ...storage, paddedWidth } : storage;
}

function keptBlock(request: Request): Block | undefined {
  const { image, options, meta } = request;
  if (!meta || (options.colorMode ?? meta.colorMode) !== meta.colorMode) return undefined;
  const values = (options.bpp ?? meta.bpp) === meta.bpp ? keepForm(image, meta) : undefined;
  if (!values) return undefined;
  const { padding, sizeExcess, lzw, trailer } = meta;
  const storage = storageFor(request, { bpp: meta.bpp, flags: meta.flags, map: values.map });
  const { width, height } = image;
  return storage.stride > MAX_SIDE
    ? undefined
    : { width, height, padding, sizeExcess, lzw, trailer, ...values, ...storage };
}

/** The forms that suit the request, from the first group that has any. */
function suitableForms(request: Request, swatches: Swatches, mappedOnly: boolean): Form[] {
  const { options, meta } = request;
  const formsIn = (modes: readonly ColorMode[]): Form[] =>
    modes
      .flatMap((mode) => formsOf(mode, swatches))
      .filter(({ bpp, map }) => (options.bpp ?? bpp) === bpp && (map.length > 0 || !mappedOnly))
      .filter(({ bpp }) => strideFor(request, bpp) <= MAX_SIDE);
  const wanted = options.colorMode ?? meta?.colorMode;
  const own = wanted === undefined ? [] : formsIn([colorModeNamed(wanted)]);
  if (own.some(readsBack)) return own.filter(readsBack);
  const guessable = Object.values<ColorMode>(colorModes).filter((mode) => mode !== colorModes.rgb332);
  const others = options.colorMode === undefined ? formsIn(guessable).filter(readsBack) : [];
  return others.length > 0 ? others : own;
}

/** Asked for a depth that needs a transform map anyway, an indexed picture keeps its indices. */
function formsFor(request: Request): { swatches: Swatches; forms: Form[] } {
  const { bpp = 16, colorMode = "rgb565" } = request.options;
  const own = bpp < 16 && colorModeNamed(colorMode).bpp > bpp ? ownSwatches(request.image, bpp) : undefined;
  const ownForms = own ? suitableForms(request, own, true) : [];
  if (own && ownForms.length > 0) return { swatches: own, forms: ownForms };
  const swatches = usedSwatches(request.image);
  return { swatches, forms: suitableForms(request, swatches, false) };
}

const isFree = ({ options: { colorMode, bpp, align, compress }, meta }: Request): boolean =>
  !meta && [colorMode, bpp, align, compress].every((option) => option === undefined);

/** The blocks that hold the picture exactly and may be the smallest. None when no form that was asked for does. */
export function planBlocks(request: Request): (() => Block)[] {
  const kept = keptBlock(request);
  if (kept) return [() => kept];
  const { width, height } = request.image;
  const { swatches, forms } = formsFor(request);
  const ranked = forms
    .map((form) => ({ form, storage: storageFor(request, form) }))
    .map((way) => ({ ...way, size: bodySize({ width, height, mapEntries: way.form.map.length, ...way.storage }) }))
    .sort((a, b) => a.size - b.size);
  const [best] = ranked;
  if (!best) return [];
  const block = ({ form, storage }: typeof best, flags = storage.flags): (() => Block) => {
    return () => ({ width, height, ...storage, flags, ...valuesOf(form, swatches) });
  };
  // No watch is known to take LZW together with an alpha map, so that is never chosen unasked.
  const mayCompress = isCompressed(best.storage) || (isFree(request) && !hasAlphaMap(best.storage));
  if (!mayCompress) return [block(best)];
  // LZW may pack a deeper form better, so the smallest of each depth is tried.
  const rivals = ranked.filter(({ form }, rank) => ranked.findIndex((way) => way.form.bpp === form.bpp) === rank);
  const worthTrying = rivals.filter((way) => way === best || way.form.bpp <= 8 || way.form.map.length === 0);
  return [block(best), ...worthTrying.map((way) => block(way, way.storage.flags | Flag.compressed))];
}
