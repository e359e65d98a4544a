import { concatBytes, fromHex } from "../../../core/bytes.js";
import { alphaOf, withAlpha } from "../../../core/color.js";
import { UsageError } from "../../../core/errors.js";
import type { Image } from "../../../core/image.js";
import { toColors } from "../../../core/rgba.js";
import { ownPicture } from "../../png/picture.js";
import { faultyChunks, type PngStructure, readStructure } from "../../png/structure.js";
import { textBody } from "../../png/text.js";
import { type PngChunk, walkChunks } from "../../png/walk.js";
import { PNG_SIGNATURE, writeChunk } from "../../png-image/chunks.js";
import { exportPng } from "../../png-image/index.js";
import type { PmapMeta } from "../meta.js";
import { writeText } from "../write/text.js";
import { pngSize } from "./agreement.js";
import { compare, sameSize } from "./compare.js";
import { isMapChunk, KEYWORD } from "./map-chunk.js";

/** Chunks that PNG calls unsafe to copy, but that hold for any 8-bit pixels. */
const COLOR_SPACE_CHUNKS = ["gAMA", "cHRM", "sRGB", "iCCP", "cICP", "tIME"];

const outlivesPixels = ({ type }: PngChunk): boolean =>
  /^[a-z]..[a-z]$/.test(type) || COLOR_SPACE_CHUNKS.includes(type);

/** The pixels of a PNG, if they are whole and of the picture's size. */
export function pixelsOf(png: PngStructure, size = pngSize(png), maxPixels?: number): Image | undefined {
  const own = pngSize(png);
  if (!size || !own || !sameSize(own, size)) return undefined;
  try {
    const decoded = ownPicture(png, maxPixels ?? size.width * size.height);
    return decoded?.faults.length === 0 ? decoded.image : undefined;
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** The map cannot tell the alpha that the old PNG had, so opaque pixels take it from there. */
function withOldAlpha(image: Image, old: Image): Image {
  const oldColors = toColors(old, { keepHidden: true });
  const pixels = toColors(image, { keepHidden: true }).map((color, pixel) => {
    const before = oldColors[pixel]!;
    const isRepainted = alphaOf(before) === 0 && before >>> 8 !== color >>> 8;
    return alphaOf(color) === 255 && !isRepainted ? withAlpha(color, alphaOf(before)) : color;
  });
  return { width: image.width, height: image.height, pixels, model: "rgba8888" };
}

/** As PyPalette lays it out, with those chunks of the old PNG that do not depend on its pixels. */
function writeAnew(image: Image, mapChunk: Uint8Array, old: PngStructure | undefined): Uint8Array {
  const faulty = old && faultyChunks(old);
  const kept = (old?.chunks ?? []).filter(
    (chunk) => outlivesPixels(chunk) && !faulty?.has(chunk) && !isMapChunk(chunk),
  );
  const [header, ...rest] = walkChunks(exportPng(image, { rgba: true, metadata: false }));
  const write = ({ type, body }: PngChunk): Uint8Array => writeChunk(type, body);
  return concatBytes([PNG_SIGNATURE, write(header!), mapChunk, ...[...kept, ...rest].map(write)]);
}

function hasOwnAlpha(image: Image, old: Image): boolean {
  const oldColors = toColors(old);
  return toColors(image).some(
    (color, pixel) => alphaOf(color) !== 255 && alphaOf(color) !== alphaOf(oldColors[pixel]!),
  );
}

/** The old PNG's bytes are copied while they are sound and still show the picture; otherwise its pixels are encoded. */
export function writeEmbedded(image: Image, { png, ...meta }: PmapMeta): Uint8Array {
  const body = textBody(png?.chunkType ?? "tEXt", KEYWORD, writeText(image, meta), png?.compressed);
  const mapChunk = writeChunk(png?.chunkType ?? "tEXt", body);
  if (!png) return writeAnew(image, mapChunk, undefined);
  const before = fromHex(png.before);
  const copy = concatBytes([before, mapChunk, fromHex(png.after)]);
  const old = readStructure(copy);
  const oldPixels = pixelsOf(old, image);
  if (!oldPixels) return writeAnew(image, mapChunk, old);
  const isSound =
    old.chunks.find(isMapChunk)?.offset === before.length && old.faults.every(({ kind }) => kind.severity !== "error");
  if (isSound && compare(image, oldPixels).differing === 0 && !hasOwnAlpha(image, oldPixels)) return copy;
  return writeAnew(withOldAlpha(image, oldPixels), mapChunk, old);
}
