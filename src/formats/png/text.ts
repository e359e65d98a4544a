import { zlibSync } from "fflate";
import { asciiBytes, concatBytes, startsWith } from "../../core/bytes.js";
import { parse } from "../../core/kaitai/parse.js";
import { PngSpec } from "../../generated/specs/png.js";
import { inflateAtMost } from "../png-image/inflate.js";
import type { PngChunk } from "./walk.js";

const BODY_TYPES = { tEXt: "plain_text", zTXt: "compressed_text", iTXt: "international_text" } as const;
const ALWAYS_INFLATED = 16 * 2 ** 20;
const GREATEST_EXPANSION = 32;

export type TextChunkType = keyof typeof BODY_TYPES;

export const TEXT_CHUNK_TYPES = Object.keys(BODY_TYPES) as TextChunkType[];

export interface ChunkText {
  text: Uint8Array;
  /** Where the text, or its compressed form, starts in the chunk's body. */
  start: number;
  compressed: boolean;
  /** Why `text` is not all that the chunk holds. */
  problem?: string;
  overflows?: boolean;
}

export const hasKeyword = ({ type, body }: PngChunk, keyword: string): boolean =>
  type in BODY_TYPES && startsWith(body, asciiBytes(`${keyword}\0`));

/** The text of a tEXt, zTXt or iTXt chunk, inflated within a bound. */
export function readText({ type, body }: PngChunk): ChunkText {
  const parsed = parse(PngSpec, BODY_TYPES[type as TextChunkType], body);
  if (!parsed.complete) {
    return {
      text: new Uint8Array(0),
      start: body.length,
      compressed: false,
      problem: "the chunk ends before its text",
    };
  }
  const fields = parsed.value;
  const start = body.length - fields.text.length;
  const compressed = "compressionFlag" in fields ? fields.compressionFlag !== 0 : "compressionMethod" in fields;
  if (!compressed) return { text: fields.text, start, compressed };
  const limit = Math.max(ALWAYS_INFLATED, body.length * GREATEST_EXPANSION);
  const { data, overflows, error, isUnconfirmed } = inflateAtMost(fields.text, limit);
  const reason = error ?? (isUnconfirmed ? "the checksum is missing or wrong" : undefined);
  return {
    text: data,
    start,
    compressed,
    overflows,
    problem: reason && `its text cannot be inflated (${reason})`,
  };
}

/** The body of a text chunk. A zTXt chunk is always compressed, and a tEXt chunk never. */
export function textBody(type: TextChunkType, keyword: string, text: Uint8Array, compressed = false): Uint8Array {
  const fields = { tEXt: [], zTXt: [0], iTXt: [Number(compressed), 0, 0, 0] }[type];
  const isPacked = type === "zTXt" || (type === "iTXt" && compressed);
  return concatBytes([asciiBytes(`${keyword}\0`), fields, isPacked ? zlibSync(text) : text]);
}
