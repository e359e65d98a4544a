import { encode, type ImageData } from "fast-png";
import { concatBytes } from "../../core/bytes.js";
import { alphaOf, blueOf, greenOf, redOf } from "../../core/color.js";
import { UsageError } from "../../core/errors.js";
import type { Image } from "../../core/image.js";
import { paletteColors } from "../../core/palette.js";
import { colorsAsBytes, toColors } from "../../core/rgba.js";
import { clearMissing } from "../colors/clear-missing.js";
import { walkChunks } from "../png/walk.js";
import { writeChunk } from "./chunks.js";
import { describeOrigin, ORIGIN_KEYWORD } from "./origin.js";

export interface PngExportOptions {
  /** Make the pixels that a damaged file lacked transparent. */
  clearMissing?: boolean;
  /** False leaves out the text chunk with the picture's `format`, `writer`, `meta` and pixel layout. */
  metadata?: boolean;
  /** Write 8-bit RGBA, whatever the picture is. */
  rgba?: boolean;
}

/** The palette, padded with transparent entries up to the highest index; undefined when a PNG cannot hold it. */
function pngPalette({ model, palette, pixels, alpha }: Image): number[] | undefined {
  if (model !== "indexed" || !palette || alpha) return undefined;
  let entries = palette.length >> 2;
  for (let pixel = 0; pixel < pixels.length; pixel++) if (pixels[pixel]! >= entries) entries = pixels[pixel]! + 1;
  if (entries > 256) return undefined;
  const colors = paletteColors(palette);
  return Array.from({ length: entries }, (_, index) => colors[index] ?? 0);
}

function directSamples(colors: Uint32Array, keepAlpha: boolean): Pick<ImageData, "data" | "channels"> {
  if (keepAlpha || colors.some((color) => alphaOf(color) !== 255)) {
    return { data: colorsAsBytes(colors.slice()), channels: 4 };
  }
  const data = new Uint8Array(colors.length * 3);
  for (let pixel = 0, at = 0; pixel < colors.length; pixel++) {
    data[at++] = redOf(colors[pixel]!);
    data[at++] = greenOf(colors[pixel]!);
    data[at++] = blueOf(colors[pixel]!);
  }
  return { data, channels: 3 };
}

/** fast-png 8 would leave the opaque entries out, which shifts the alpha of all the others. */
function transparencyChunks(palette: readonly number[]): Uint8Array[] {
  const alphas = palette.map(alphaOf);
  const count = alphas.findLastIndex((alpha) => alpha !== 255) + 1;
  return count === 0 ? [] : [writeChunk("tRNS", Uint8Array.from(alphas.slice(0, count)))];
}

/** Writes a PNG from which `importPng` gives the same picture back. Indexed stays indexed, in the same order. */
export function exportPng(source: Image, options: PngExportOptions = {}): Uint8Array {
  const image = options.clearMissing ? clearMissing(source) : source;
  const { width, height } = image;
  if (width * height === 0) throw new UsageError(`a PNG cannot be ${width}x${height}`);
  const palette = options.rgba ? undefined : pngPalette(image);
  const colors = palette ? undefined : toColors(image, { keepHidden: true });
  const samples = colors
    ? directSamples(colors, options.rgba === true)
    : {
        data: new Uint8Array(image.pixels),
        channels: 1,
        palette: palette?.map((color) => [redOf(color), greenOf(color), blueOf(color)]),
      };
  const png = encode({ width, height, ...samples }, { zlib: { level: 6 } });
  const extras = transparencyChunks(palette ?? []);
  if (options.metadata !== false && image.format !== undefined) {
    extras.push(writeChunk("tEXt", new TextEncoder().encode(`${ORIGIN_KEYWORD}\0${describeOrigin(image, colors)}`)));
  }
  const { offset } = [...walkChunks(png)].find(({ type }) => type === "IDAT")!;
  return concatBytes([png.subarray(0, offset), ...extras, png.subarray(offset)]);
}
