import { alphaOf, blueOf, greenOf, packColor, redOf, toRgb565, withAlpha } from "../../core/color.js";
import type { ColorModel, Image, PixelArray } from "../../core/image.js";
import { paletteColors } from "../../core/palette.js";
import { toColors } from "../../core/rgba.js";

/** How a picture stores its colours: all of an `Image` but its size and content. */
export interface PixelForm {
  model: ColorModel;
  pixelBytes: 1 | 2 | 4;
  palette?: Uint8Array;
  alphaPlane: boolean;
  premultiplied: boolean;
}

export const PIXEL_ARRAYS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array } as const;

export function formOf({ model, pixels, palette, alpha, premultiplied = false }: Image): PixelForm {
  const pixelBytes = pixels.BYTES_PER_ELEMENT as PixelForm["pixelBytes"];
  return { model, pixelBytes, palette, alphaPlane: alpha !== undefined, premultiplied };
}

/** A picture in `form` whose values are all 0. */
export function blankImage(width: number, height: number, form: PixelForm): Image {
  const pixels: PixelArray = new PIXEL_ARRAYS[form.pixelBytes](width * height);
  const image: Image = { width, height, pixels, model: form.model };
  if (form.palette) image.palette = form.palette;
  if (form.alphaPlane) image.alpha = new Uint8Array(pixels.length);
  if (form.premultiplied) image.premultiplied = true;
  return image;
}

/** All colours of alpha 0 look the same. */
export const visible = (color: number): number => (alphaOf(color) === 0 ? 0 : color);

function premultiply(color: number): number {
  const scale = (component: number): number => Math.round((component * alphaOf(color)) / 255);
  return packColor(scale(redOf(color)), scale(greenOf(color)), scale(blueOf(color)));
}

function paletteLookup(palette: Uint8Array): (color: number) => number {
  const entries = paletteColors(palette);
  const indices = new Map<number, number>();
  entries.forEach((color, index) => {
    if (!indices.has(color)) indices.set(color, index);
  });
  const clear = entries.findIndex((color) => alphaOf(color) === 0);
  return (color) => indices.get(color) ?? (alphaOf(color) === 0 && clear >= 0 ? clear : 0);
}

const VALUE_OF: Record<Exclude<ColorModel, "indexed">, (color: number) => number> = {
  rgb565: toRgb565,
  "rgb565-keyed": (color) => (alphaOf(color) === 0 ? 0xffff : toRgb565(color)),
  argb1555: (color) =>
    ((alphaOf(color) >> 7) << 15) | ((redOf(color) >> 3) << 10) | ((greenOf(color) >> 3) << 5) | (blueOf(color) >> 3),
  rgba8888: (color) => color,
};

/** Stores colours in `form`. One that the form cannot hold comes out wrong, so ask `shows` afterwards. */
export function storeInForm(colors: Uint32Array, width: number, height: number, form: PixelForm): Image {
  const image = blankImage(width, height, form);
  const { pixels, alpha } = image;
  const store = form.model === "indexed" ? paletteLookup(form.palette ?? new Uint8Array(0)) : VALUE_OF[form.model];
  for (let pixel = 0; pixel < colors.length; pixel++) {
    let color = colors[pixel]!;
    if (alpha) {
      alpha[pixel] = alphaOf(color);
      color = form.premultiplied && alphaOf(color) !== 0 ? premultiply(color) : withAlpha(color, 255);
    }
    pixels[pixel] = store(color);
  }
  return image;
}

/**
 * Several stored values can show one colour. This gives `target` the values of `source`, a picture in the same form,
 * wherever they show the wanted colour. `places` says where each pixel of `source` belongs; by default, in its own place.
 */
export function keepStoredValues(target: Image, wanted: Uint32Array, source: Image, places?: readonly number[]): void {
  toColors(source).forEach((color, from) => {
    const to = places ? places[from]! : from;
    if (to >= wanted.length || color !== visible(wanted[to]!)) return;
    target.pixels[to] = source.pixels[from]!;
    if (target.alpha) target.alpha[to] = source.alpha![from]!;
  });
}

export function shows(image: Image, colors: Uint32Array): boolean {
  return toColors(image).every((color, pixel) => color === visible(colors[pixel]!));
}

/** `image` with other pixels, one 0xRRGGBBAA each. It keeps its metadata. */
export function withColors(image: Image, colors: Uint32Array): Image {
  return {
    ...image,
    model: "rgba8888",
    pixels: colors,
    palette: undefined,
    alpha: undefined,
    premultiplied: undefined,
  };
}

/** `wanted` in the form of `original`, with its stored values where they still fit; undefined if the form lacks a colour. */
export function inFormOf(original: Image, wanted: Uint32Array, width: number, height: number): Image | undefined {
  const image = storeInForm(wanted, width, height, formOf(original));
  if (original.width === width && original.height === height) keepStoredValues(image, wanted, original);
  return shows(image, wanted) ? image : undefined;
}
