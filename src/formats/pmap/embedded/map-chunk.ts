import { asciiBytes, startsWith } from "../../../core/bytes.js";
import type { Match } from "../../../core/format.js";
import { type ChunkText, hasKeyword, TEXT_CHUNK_TYPES } from "../../png/text.js";
import { CHUNK_HEADER_SIZE, type PngChunk, walkChunks } from "../../png/walk.js";
import { isPng } from "../../png-image/chunks.js";
import { MapText } from "../map-text.js";

export const KEYWORD = "PMAP";
/** PyPalette's chunk type stands at byte 37; a text-mode transfer moves it a little. */
const TYPE_OFFSETS = [35, 36, 37, 38, 39, 40, 41];
const CHUNK_STARTS = TEXT_CHUNK_TYPES.map((type) => asciiBytes(`${type}${KEYWORD}\0`));

export const isMapChunk = (chunk: PngChunk): boolean => hasKeyword(chunk, KEYWORD);

export function probeEmbedded(bytes: Uint8Array): Match | undefined {
  if (isPng(bytes)) {
    for (const chunk of walkChunks(bytes)) if (isMapChunk(chunk)) return "certain";
    return undefined;
  }
  const hasChunk = TYPE_OFFSETS.some((offset) => CHUNK_STARTS.some((start) => startsWith(bytes, start, offset)));
  return hasChunk ? "likely" : undefined;
}

/** `base` is where the PNG starts in the file. */
export function mapTextOf(chunk: PngChunk, { text, start, compressed }: ChunkText, base = 0): MapText {
  const offset = base + chunk.offset + CHUNK_HEADER_SIZE + start;
  return new MapText(text, offset, compressed ? { offset, length: chunk.body.length - start } : undefined);
}
