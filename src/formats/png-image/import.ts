import { concatBytes } from "../../core/bytes.js";
import { UsageError } from "../../core/errors.js";
import type { Image } from "../../core/image.js";
import { DEFAULT_MAX_PIXELS } from "../../core/options.js";
import { PixelBudget } from "../../core/pixel-budget.js";
import { doubt } from "../../core/trust.js";
import { grouped, missingFrom, pixelName } from "../../core/wording.js";
import { type Chunk, isPng, type PngFault, readChunks } from "./chunks.js";
import { ColorType, type PngHeader, readHeader } from "./header.js";
import { inflateAtMost } from "./inflate.js";
import { applyOrigin, ORIGIN_KEYWORD } from "./origin.js";
import { paint } from "./paint.js";
import { type PassData, passesOf, splitPasses } from "./passes.js";
import { textOf } from "./text.js";

export interface PngImportOptions {
  maxPixels?: number;
  /** False ignores the text chunk that `exportPng` writes: the picture is then indexed or `rgba8888`. */
  metadata?: boolean;
}

export interface ImportedPng {
  /** As much as could be decoded; `trust` marks the rest. Absent when that is nothing. */
  image?: Image;
  /** What is damaged, and where. */
  faults: PngFault[];
  /** What the PNG holds and `image` does not, such as "16-bit samples are rounded to 8 bits". */
  losses: string[];
}

const faultAt = ({ offset, length }: Chunk, message: string): PngFault => ({ offset, length, message });

const pixelsIn = (parts: readonly PassData[]): number =>
  parts.reduce((sum, { pass, rows }) => sum + pass.width * rows, 0);

function readPasses(header: PngHeader, dataChunks: readonly Chunk[], faults: PngFault[]): PassData[] {
  const { width, height } = header;
  const passes = passesOf(header);
  const expected = passes.reduce((sum, pass) => sum + pass.rowBytes * pass.height, 0);
  const { data, error } = inflateAtMost(concatBytes(dataChunks.map((chunk) => chunk.data)), expected);
  const { parts, badFilter } = splitPasses(passes, data);
  const made = pixelsIn(parts);
  if (made === width * height) return parts;
  const broken = error ? `cannot be inflated (${error.reason})` : "ends early";
  const cause = badFilter === undefined ? broken : `names the unknown row filter ${badFilter}`;
  const effect = header.interlaced
    ? `${grouped(width * height - made)} of ${grouped(width * height)} pixels are missing`
    : missingFrom(made, width, height);
  faults.push(faultAt(dataChunks[0]!, `the pixel data ${cause}; ${effect}`));
  return parts;
}

function checkIndices({ pixels, palette, width }: Image, chunk: Chunk, faults: PngFault[]): void {
  const entries = palette!.length >> 2;
  const stray = entries < 256 ? pixels.findIndex((index) => index >= entries) : -1;
  if (stray < 0) return;
  const message = `pixel ${pixelName(stray, width)} has index ${pixels[stray]}, but the palette has ${entries} entries`;
  faults.push(faultAt(chunk, `${message}; such pixels are transparent`));
}

function readPicture(header: PngHeader, chunks: Chunk[], maxPixels: number, result: ImportedPng): Image | undefined {
  const { faults, losses } = result;
  const find = (type: string): Chunk | undefined => chunks.find((chunk) => chunk.type === type);
  const palette = header.colorType === ColorType.indexed ? find("PLTE") : undefined;
  const lacksPalette = header.colorType === ColorType.indexed && (palette?.data.length ?? 0) < 3;
  const dataChunks = chunks.filter(({ type }) => type === "IDAT");
  if (dataChunks.length === 0 || lacksPalette) {
    faults.push(faultAt(chunks.at(-1)!, lacksPalette ? "there is no palette (PLTE)" : "there is no pixel data (IDAT)"));
    return undefined;
  }
  const parts = readPasses(header, dataChunks, faults);
  const allowance = new PixelBudget(maxPixels, 0).allow(header.width, header.height, () => pixelsIn(parts));
  if (parts.length === 0 || !("rows" in allowance) || allowance.rows === 0) return undefined;
  const colorChunks = { palette: palette?.data, transparency: find("tRNS")?.data };
  const { image, narrowed } = paint(header, allowance.rows, parts, colorChunks);
  if (palette) checkIndices(image, palette, faults);
  if (dataChunks.some(({ intact }) => !intact)) {
    image.trust ??= new Uint8Array(image.pixels.length);
    doubt(image.trust, 0, image.pixels.length);
  }
  if (narrowed) losses.push("16-bit samples are rounded to 8 bits");
  if (find("fdAT")) losses.push("the frames of the animation are dropped");
  return image;
}

function withOrigin(image: Image, chunks: readonly Chunk[]): Image {
  for (const chunk of chunks) {
    const text = chunk.intact ? textOf(chunk, ORIGIN_KEYWORD) : undefined;
    if (text !== undefined) return applyOrigin(image, text, chunk.offset);
  }
  return image;
}

/**
 * Reads a PNG of any colour type, depth and interlace. Damage is a result. A UsageError means a picture past
 * `maxPixels`, or a text chunk of ours that cannot be read.
 */
export function importPng(bytes: Uint8Array, options: PngImportOptions = {}): ImportedPng {
  const { maxPixels = DEFAULT_MAX_PIXELS, metadata = true } = options;
  if (!isPng(bytes)) return { faults: [{ offset: 0, length: 0, message: "the PNG signature is missing" }], losses: [] };
  const result: ImportedPng = { faults: [], losses: [] };
  const chunks = readChunks(bytes, result.faults);
  const [first] = chunks;
  if (!first) return result;
  const header = first.type === "IHDR" ? readHeader(first.data) : `the first chunk is ${first.type}, not IHDR`;
  if (typeof header === "string") return { ...result, faults: [faultAt(first, header), ...result.faults] };
  if (header.width * header.height > maxPixels) {
    if (!first.intact) return result;
    const limit = `the limit of ${grouped(maxPixels)} pixels (--max-pixels)`;
    throw new UsageError(`the picture is ${header.width}x${header.height}, more than ${limit}`);
  }
  const image = readPicture(header, chunks, maxPixels, result);
  return { ...result, image: image && metadata ? withOrigin(image, chunks) : image };
}
