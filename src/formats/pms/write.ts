import { ByteWriter } from "../../core/byte-writer.js";
import { concatBytes, fromHex } from "../../core/bytes.js";
import { alphaOf, blueOf, fromRgb565, greenOf, redOf, toRgb565, withAlpha } from "../../core/color.js";
import { type Encoder, SMALLEST_WRITER } from "../../core/encoder.js";
import type { DecodedImage, Image } from "../../core/image.js";
import { metaOf } from "../../core/meta.js";
import { paletteToRgb } from "../../core/palette.js";
import { toColors } from "../../core/rgba.js";
import { toIndexed } from "../../core/to-indexed.js";
import { differenceInStream } from "../../core/writer-match.js";
import { CommandWriter, type PmsPixels } from "./command-writer.js";
import { FIRST_REFUSED_VALUE } from "./header.js";
import { type PmsMeta, pmsMetaSchema } from "./meta.js";
import { packGreedily } from "./pack-greedy.js";
import { packSmallest } from "./pack-smallest.js";
import { type PmsParts, plainHeader, writePmsFile } from "./write-file.js";

const WRITERS = ["xsys35c", "aldexplorer", SMALLEST_WRITER];
const FIRST_TRIAL_ROWS = 8;
const MAX_SIDE = FIRST_REFUSED_VALUE - 1;

export function packPms(pixels: PmsPixels, width: number, writer: string): Uint8Array {
  const out = new ByteWriter(pixels.byteLength >> 1);
  const commands = new CommandWriter(pixels, width, out);
  if (writer === SMALLEST_WRITER) packSmallest(commands);
  else packGreedily(commands, writer);
  return out.finish();
}

/** The picture's own metadata, less what spoke of sections that it no longer has; or else what its writer gives a new file. */
function metaFor(image: Image, { depth, sections }: PmsParts, writer: string): PmsMeta {
  const meta = metaOf(image, ["pms8", "pms16"], pmsMetaSchema);
  const alphaDepth = sections.has("alpha_data") && writer !== "aldexplorer" ? 8 : 0;
  if (!meta)
    return { x: 0, y: 0, bankMask: writer === "aldexplorer" ? 0 : 0xffff, header: plainHeader(alphaDepth), layout: [] };
  if (image.format === `pms${depth}` && meta.layout.includes("alpha_data") === sections.has("alpha_data")) return meta;
  return { ...meta, layout: [], header: "version" in meta.header ? { ...meta.header, alphaDepth } : meta.header };
}

function assemble(image: Image, parts: PmsParts, writer: string): Uint8Array {
  const meta = metaFor(image, parts, writer);
  if (meta.comment !== undefined) parts.sections.set("comment", concatBytes([fromHex(meta.comment), [0]]));
  return writePmsFile(parts, meta);
}

function write8(image: Image, { writer }: { writer: string }): Uint8Array {
  const { width, height } = image;
  const { pixels, palette } = toIndexed(image);
  const sections: PmsParts["sections"] = new Map();
  sections.set("palette", paletteToRgb(palette)).set("pixel_data", packPms(pixels, width, writer));
  return assemble(image, { depth: 8, width, height, sections }, writer);
}

const is565 = ({ model, pixels, premultiplied }: Image): boolean =>
  model === "rgb565" && pixels instanceof Uint16Array && !premultiplied;

function planesOf(image: Image): { pixels: Uint16Array; alpha?: Uint8Array } {
  const hadAlpha = metaOf(image, ["pms16"], pmsMetaSchema)?.layout.includes("alpha_data");
  if (is565(image)) return { pixels: image.pixels as Uint16Array, alpha: image.alpha };
  const colors = toColors(image, { keepHidden: true });
  const pixels = new Uint16Array(colors.length);
  const alpha = new Uint8Array(colors.length);
  for (let pixel = 0; pixel < colors.length; pixel++) {
    pixels[pixel] = toRgb565(colors[pixel]!);
    alpha[pixel] = alphaOf(colors[pixel]!);
  }
  return hadAlpha || alpha.some((value) => value !== 255) ? { pixels, alpha } : { pixels };
}

function write16(image: Image, { writer }: { writer: string }): Uint8Array {
  const { width, height } = image;
  const { pixels, alpha } = planesOf(image);
  const sections: PmsParts["sections"] = new Map([["pixel_data", packPms(pixels, width, writer)]]);
  if (alpha) sections.set("alpha_data", packPms(alpha, width, writer));
  return assemble(image, { depth: 16, width, height, sections }, writer);
}

/** A row's commands depend on no later row, so the top of the picture packs to the start of the stream. */
function earlyDifference(image: DecodedImage, bytes: Uint8Array, writer: string): number | undefined {
  for (let rows = FIRST_TRIAL_ROWS; rows <= image.height / 2; rows *= 4) {
    const top = packPms(image.pixels.subarray(0, rows * image.width) as PmsPixels, image.width, writer);
    const difference = differenceInStream(top, image, bytes);
    if (difference !== undefined) return difference;
  }
  return undefined;
}

function roundTo565(color: number): number {
  const scaled = (component: number, top: number): number => Math.round((component * top) / 255);
  return (scaled(redOf(color), 31) << 11) | (scaled(greenOf(color), 63) << 5) | scaled(blueOf(color), 31);
}

export const pms8Encoder: Encoder = {
  writers: WRITERS,
  holds: ({ model, palette, pixels, alpha }) =>
    model === "indexed" &&
    !alpha &&
    pixels instanceof Uint8Array &&
    palette?.length === 1024 &&
    palette.every((value, at) => at % 4 !== 3 || value === 255),
  gamut: () => ({
    maxSide: MAX_SIDE,
    maxColors: 256,
    nearest: (color) => withAlpha(color, 255),
    precision: "8 bits a channel",
  }),
  earlyDifference,
  write: write8,
};

export const pms16Encoder: Encoder = {
  writers: WRITERS,
  holds: is565,
  gamut(_image, { writer }) {
    const reduce = writer === "xsys35c" ? toRgb565 : roundTo565;
    return {
      maxSide: MAX_SIDE,
      maxColors: Number.POSITIVE_INFINITY,
      nearest: (color) => withAlpha(fromRgb565(reduce(color)), alphaOf(color)),
      precision: "RGB565",
    };
  },
  earlyDifference,
  write: write16,
};
