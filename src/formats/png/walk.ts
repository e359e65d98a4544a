import CRC32 from "crc-32";
import { asciiBytes, startsWith } from "../../core/bytes.js";
import { parse } from "../../core/kaitai/parse.js";
import type { Span } from "../../core/node.js";
import { type PngChunkHeader, PngSpec } from "../../generated/specs/png.js";
import { PNG_SIGNATURE } from "../png-image/chunks.js";

export const CHUNK_HEADER_SIZE = 8;
const LENGTH_SIZE = 4;
const CRC_SIZE = 4;
/** The types looked for after damage. Any four letters would be found in every text. */
const LANDMARKS = ["IHDR", "PLTE", "IDAT", "IEND", "tRNS", "tEXt", "zTXt", "iTXt"].map(asciiBytes);

/** Offsets count from the start of the PNG. */
export interface PngChunk extends Span {
  /** Empty for a stretch that has no readable chunk header. */
  type: string;
  body: Uint8Array;
  /** The body's length by its header. */
  declared: number;
  /** `framed` ends where it says; `misframed` ends where the next chunk was found; `cut` ends with the file. */
  state: "framed" | "misframed" | "cut";
}

const sizeOf = ({ lenBody }: PngChunkHeader): number => CHUNK_HEADER_SIZE + lenBody + CRC_SIZE;

function headerAt(bytes: Uint8Array, offset: number): PngChunkHeader | undefined {
  if (offset + CHUNK_HEADER_SIZE > bytes.length) return undefined;
  const parsed = parse(PngSpec, "chunk_header", bytes.subarray(offset));
  return parsed.complete && /^[a-z]{4}$/i.test(parsed.value.type) ? parsed.value : undefined;
}

function nextLandmark(bytes: Uint8Array, from: number): number | undefined {
  for (let offset = from; offset + CHUNK_HEADER_SIZE <= bytes.length; offset++) {
    const at = offset + LENGTH_SIZE;
    const second = bytes[at + 1]!;
    if (second < 0x44 || second > 0x54 || !LANDMARKS.some((type) => startsWith(bytes, type, at))) continue;
    if (offset + sizeOf(headerAt(bytes, offset)!) <= bytes.length) return offset;
  }
  return undefined;
}

export function passesCrc(bytes: Uint8Array, { offset, length, state }: PngChunk): boolean {
  if (state !== "framed") return false;
  const end = offset + length - CRC_SIZE;
  const stored = new DataView(bytes.buffer, bytes.byteOffset).getInt32(end);
  return CRC32.buf(bytes.subarray(offset + LENGTH_SIZE, end)) === stored;
}

function chunkAt(bytes: Uint8Array, offset: number): PngChunk {
  const header = headerAt(bytes, offset);
  const endingAt = (end: number, state: PngChunk["state"]): PngChunk => {
    const start = offset + CHUNK_HEADER_SIZE;
    const declared = header?.lenBody ?? 0;
    const bodyEnd = state === "cut" ? start + declared : Math.max(start, end - CRC_SIZE);
    return {
      offset,
      length: end - offset,
      type: header?.type ?? "",
      body: bytes.subarray(start, bodyEnd),
      declared,
      state,
    };
  };
  const end = header ? offset + sizeOf(header) : Number.POSITIVE_INFINITY;
  if (end <= bytes.length) {
    const chunk = endingAt(end, "framed");
    const following = headerAt(bytes, end);
    const isFollowed = following !== undefined && end + sizeOf(following) <= bytes.length;
    if (chunk.type === "IEND" || isFollowed || passesCrc(bytes, chunk)) return chunk;
  }
  const next = nextLandmark(bytes, offset + 1);
  if (next !== undefined) return endingAt(next, "misframed");
  if (end <= bytes.length) return endingAt(end, "framed");
  return endingAt(bytes.length, header || offset + CHUNK_HEADER_SIZE > bytes.length ? "cut" : "misframed");
}

/** The chunks up to IEND, one after the other without a gap. After damage it finds the next chunk and goes on. */
export function* walkChunks(bytes: Uint8Array): Generator<PngChunk> {
  const isSigned = startsWith(bytes, PNG_SIGNATURE);
  let offset = (isSigned ? undefined : nextLandmark(bytes, 0)) ?? PNG_SIGNATURE.length;
  while (offset < bytes.length) {
    const chunk = chunkAt(bytes, offset);
    yield chunk;
    if (chunk.type === "IEND") return;
    offset += chunk.length;
  }
}
