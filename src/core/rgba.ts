import { fromArgb1555, fromRgb565, unpremultiply, withAlpha } from "./color.js";
import type { ColorModel, Image } from "./image.js";
import { paletteColors } from "./palette.js";
import { Trust } from "./trust.js";

export interface RgbaOptions {
  /** Keep the colour stored under alpha 0, which otherwise reads as 0,0,0,0. */
  keepHidden?: boolean;
  /** Make pixels that the file lacks transparent; otherwise they show pixel value 0. */
  clearMissing?: boolean;
}

const DIRECT_MODELS: Partial<Record<ColorModel, (value: number) => number>> = {
  rgb565: fromRgb565,
  "rgb565-keyed": (value) => (value === 0xffff ? withAlpha(fromRgb565(value), 0) : fromRgb565(value)),
  argb1555: fromArgb1555,
};

const directTables = new Map<ColorModel, Uint32Array>();

function lookupTable({ model, palette }: Image): Uint32Array | undefined {
  if (model === "indexed") return paletteColors(palette ?? new Uint8Array(0));
  const convert = DIRECT_MODELS[model];
  if (convert && !directTables.has(model)) {
    directTables.set(
      model,
      new Uint32Array(0x10000).map((_, value) => convert(value)),
    );
  }
  return directTables.get(model);
}

/** Gives a function that fills an array with the colours (0xRRGGBBAA) from a pixel on, so a large picture can go in pieces. */
export function colorReader(image: Image, options: RgbaOptions = {}): (colors: Uint32Array, first: number) => void {
  const { pixels, alpha, premultiplied } = image;
  const table = lookupTable(image);
  const trust = options.clearMissing ? image.trust : undefined;
  const keepHidden = options.keepHidden === true;
  return (colors, first) => {
    for (let index = 0, pixel = first; index < colors.length; index++, pixel++) {
      const value = pixels[pixel]!;
      let color = table === undefined ? value : value < table.length ? table[value]! : 0;
      if (alpha !== undefined && (color & 0xff) !== 0 && alpha[pixel] !== 255) {
        color = premultiplied ? unpremultiply(color, alpha[pixel]!) : withAlpha(color, alpha[pixel]!);
      }
      const cleared = ((color & 0xff) === 0 && !keepHidden) || (trust !== undefined && trust[pixel] === Trust.missing);
      colors[index] = cleared ? 0 : color;
    }
  };
}

/** One 0xRRGGBBAA value a pixel. */
export function toColors(image: Image, options?: RgbaOptions): Uint32Array {
  const colors = new Uint32Array(image.width * image.height);
  colorReader(image, options)(colors, 0);
  return colors;
}

/** Rewrites colours, in place, as R, G, B, A bytes. */
export function colorsAsBytes(colors: Uint32Array): Uint8Array {
  const view = new DataView(colors.buffer, colors.byteOffset, colors.byteLength);
  for (let index = 0; index < colors.length; index++) view.setUint32(index * 4, colors[index]!);
  return new Uint8Array(colors.buffer, colors.byteOffset, colors.byteLength);
}

/** R, G, B, A bytes, top row first, not premultiplied. */
export function toRgba(image: Image, options?: RgbaOptions): Uint8Array {
  return colorsAsBytes(toColors(image, options));
}
