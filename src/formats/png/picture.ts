import { concatBytes } from "../../core/bytes.js";
import { PNG_SIGNATURE, writeChunk } from "../png-image/chunks.js";
import { type ImportedPng, importPng } from "../png-image/index.js";
import type { PngStructure } from "./structure.js";

const PICTURE_CHUNKS = ["IHDR", "PLTE", "tRNS", "IDAT"];

const makesPicture = (type: string): boolean => PICTURE_CHUNKS.includes(type);

/**
 * The PNG's own picture, which damage to its other chunks does not touch. Undefined when the chunks that make it are
 * damaged themselves. Throws a UsageError when it is past `maxPixels`.
 */
export function ownPicture({ chunks, faults }: PngStructure, maxPixels?: number): ImportedPng | undefined {
  if (faults.some(({ chunk }) => chunk && makesPicture(chunk.type))) return undefined;
  // A sound chunk that stands before IHDR is kept, since it makes the file no PNG to other readers.
  const opening = faults.some(({ chunk }) => chunk === chunks[0]) ? undefined : chunks[0];
  const parts = chunks
    .filter((chunk) => makesPicture(chunk.type) || chunk === opening)
    .map(({ type, body }) => writeChunk(type, body));
  const png = concatBytes([PNG_SIGNATURE, ...parts, writeChunk("IEND", new Uint8Array(0))]);
  return importPng(png, { maxPixels, metadata: false });
}
