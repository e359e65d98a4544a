import { concatBytes } from "../../core/bytes.js";
import { UsageError } from "../../core/errors.js";
import type { Finding } from "../../core/finding.js";
import { makeFinding } from "../../core/finding-list.js";
import type { Image } from "../../core/image.js";
import { DEFAULT_MAX_PIXELS } from "../../core/options.js";
import { PixelBudget } from "../../core/pixel-budget.js";
import { doubt } from "../../core/trust.js";
import { grouped, missingFrom, pixelName } from "../../core/wording.js";
import { pngFindings } from "../png/findings.js";
import { readStructure } from "../png/structure.js";
import { hasKeyword, readText } from "../png/text.js";
import type { PngChunk } from "../png/walk.js";
import { ColorType, type PngHeader, readHeader } from "./header.js";
import { inflateAtMost } from "./inflate.js";
import { applyOrigin, ORIGIN_KEYWORD } from "./origin.js";
import { paint } from "./paint.js";
import { type PassData, passesOf, splitPasses } from "./passes.js";

export interface PngImportOptions {
  maxPixels?: number;
  /** False ignores the text chunk that `exportPng` writes: the picture is then indexed or `rgba8888`. */
  metadata?: boolean;
}

export interface ImportedPng {
  /** As much as could be decoded; `trust` marks the rest. Absent when that is nothing. */
  image?: Image;
  /** What is damaged, and where. */
  faults: Finding[];
  /** What the PNG holds and `image` does not, such as "16-bit samples are rounded to 8 bits". */
  losses: string[];
}

/** Data past the last row does no harm, but the checksum covers it too. */
const EXCESS_CHECKED = 1 << 16;

const faultAt = (chunk: PngChunk, message: string): Finding => makeFinding(pngFindings.pixels, chunk, message);

const pixelsIn = (parts: readonly PassData[]): number =>
  parts.reduce((sum, { pass, rows }) => sum + pass.width * rows, 0);

function readPasses(header: PngHeader, dataChunks: readonly PngChunk[], faults: Finding[]): PassData[] {
  const { width, height } = header;
  const passes = passesOf(header);
  const expected = passes.reduce((sum, pass) => sum + pass.rowBytes * pass.height, 0);
  const stream = concatBytes(dataChunks.map((chunk) => chunk.body));
  const { data, error, isUnconfirmed } = inflateAtMost(stream, expected + EXCESS_CHECKED);
  const { parts, badFilter } = splitPasses(passes, data);
  const made = pixelsIn(parts);
  if (made === width * height) {
    // A chunk that fails its own checksum has been reported already.
    if (isUnconfirmed && faults.length === 0) {
      const cause = error
        ? `the pixel data does not end soundly (${error})`
        : "the checksum of the pixel data is missing or wrong";
      faults.push(faultAt(dataChunks.at(-1)!, `${cause}; any pixel may be wrong`));
    }
    return parts;
  }
  const broken = error ? `cannot be inflated (${error})` : "ends early";
  const cause = badFilter === undefined ? broken : `names the unknown row filter ${badFilter}`;
  const effect = header.interlaced
    ? `${grouped(width * height - made)} of ${grouped(width * height)} pixels are missing`
    : missingFrom(made, width, height);
  faults.push(faultAt(dataChunks[0]!, `the pixel data ${cause}; ${effect}`));
  return parts;
}

function checkIndices({ pixels, palette, width }: Image, chunk: PngChunk, faults: Finding[]): void {
  const entries = palette!.length >> 2;
  const stray = entries < 256 ? pixels.findIndex((index) => index >= entries) : -1;
  if (stray < 0) return;
  const message = `pixel ${pixelName(stray, width)} has index ${pixels[stray]}, but the palette has ${entries} entries`;
  faults.push(faultAt(chunk, `${message}; such pixels are transparent`));
}

function readPicture(header: PngHeader, chunks: PngChunk[], maxPixels: number, result: ImportedPng): Image | undefined {
  const { faults, losses } = result;
  const find = (type: string): PngChunk | undefined => chunks.find((chunk) => chunk.type === type);
  const palette = header.colorType === ColorType.indexed ? find("PLTE") : undefined;
  const lacksPalette = header.colorType === ColorType.indexed && (palette?.body.length ?? 0) < 3;
  const dataChunks = chunks.filter(({ type }) => type === "IDAT");
  if (dataChunks.length === 0 || lacksPalette) {
    faults.push(faultAt(chunks.at(-1)!, lacksPalette ? "there is no palette (PLTE)" : "there is no pixel data (IDAT)"));
    return undefined;
  }
  const parts = readPasses(header, dataChunks, faults);
  const allowance = new PixelBudget(maxPixels, 0).allow(header.width, header.height, () => pixelsIn(parts));
  if (parts.length === 0 || !("rows" in allowance) || allowance.rows === 0) return undefined;
  const colorChunks = { palette: palette?.body, transparency: find("tRNS")?.body };
  const { image, narrowed } = paint(header, allowance.rows, parts, colorChunks);
  if (palette) checkIndices(image, palette, faults);
  if (narrowed) losses.push("16-bit samples are rounded to 8 bits");
  if (find("fdAT")) losses.push("the frames of the animation are dropped");
  return image;
}

function withOrigin(image: Image, chunks: readonly PngChunk[]): Image {
  const chunk = chunks.find((candidate) => hasKeyword(candidate, ORIGIN_KEYWORD));
  return chunk ? applyOrigin(image, new TextDecoder().decode(readText(chunk).text), chunk.offset) : image;
}

/**
 * Reads a PNG of any colour type, depth and interlace. Damage is a result. A UsageError means a picture past
 * `maxPixels`, or a text chunk of ours that cannot be read.
 */
export function importPng(bytes: Uint8Array, options: PngImportOptions = {}): ImportedPng {
  const { maxPixels = DEFAULT_MAX_PIXELS, metadata = true } = options;
  const { chunks, faults } = readStructure(bytes);
  const errors = faults.filter(({ kind }) => kind.severity === "error");
  const broken = new Set(errors.map(({ chunk }) => chunk));
  const result: ImportedPng = {
    faults: errors.map(({ kind, span, message }) => makeFinding(kind, span, message)),
    losses: [],
  };
  const [first] = chunks;
  if (!first) return result;
  const header = first.type === "IHDR" ? readHeader(first.body) : "the first chunk is not IHDR";
  if (typeof header === "string") return { ...result, faults: [...result.faults, faultAt(first, header)] };
  if (header.width * header.height > maxPixels) {
    if (broken.has(first)) return result;
    const limit = `the limit of ${grouped(maxPixels)} pixels (--max-pixels)`;
    throw new UsageError(`the picture is ${header.width}x${header.height}, more than ${limit}`);
  }
  const image = readPicture(header, chunks, maxPixels, result);
  if (!image) return result;
  if (chunks.some((chunk) => chunk.type === "IDAT" && chunk.state !== "cut" && broken.has(chunk))) {
    image.trust ??= new Uint8Array(image.pixels.length);
    doubt(image.trust, 0, image.pixels.length);
  }
  const sound = chunks.filter((chunk) => !broken.has(chunk));
  return { ...result, image: metadata ? withOrigin(image, sound) : image };
}
