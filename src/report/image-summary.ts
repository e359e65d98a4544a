import { createHash } from "node:crypto";
import { endianness } from "node:os";
import type { DecodedImage, Image } from "../core/image.js";
import { colorReader, colorsAsBytes } from "../core/rgba.js";
import { formatById } from "../formats/registry.js";

export interface ImageSummary {
  offset: number;
  name?: string;
  width: number;
  height: number;
  trustedPixels: number;
  /** Of R, G, B, A bytes, top row first; a pixel of alpha 0 counts as 0,0,0,0. */
  rgbaSha256: string;
  /** Of the raw pixel values: one byte each, or two, low byte first. */
  indexSha256?: string;
}

/** Hashing in pieces keeps a large picture from being held twice. */
const piece = new Uint32Array(16384);

function rgbaHash(image: Image): string {
  const hash = createHash("sha256");
  const readColors = colorReader(image);
  for (let first = 0; first < image.pixels.length; first += piece.length) {
    const colors = piece.subarray(0, image.pixels.length - first);
    readColors(colors, first);
    hash.update(colorsAsBytes(colors));
  }
  return hash.digest("hex");
}

function indexHash({ pixels }: Image): string {
  const bytes = Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  const needsSwap = pixels instanceof Uint16Array && endianness() === "BE";
  return createHash("sha256")
    .update(needsSwap ? Buffer.from(bytes).swap16() : bytes)
    .digest("hex");
}

export function summarizeImage(image: DecodedImage): ImageSummary {
  const { offset, name, width, height, trustedPixels } = image;
  const named = name === undefined ? {} : { name };
  const summary: ImageSummary = { offset, ...named, width, height, trustedPixels, rgbaSha256: rgbaHash(image) };
  if (formatById(image.format).storesPixelValues) summary.indexSha256 = indexHash(image);
  return summary;
}
