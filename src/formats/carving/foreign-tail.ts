// None of the formats has a checksum, and most bytes decode as pixels. So a cut file may be "completed" by whatever
// follows it on the disk, and only the look of the bytes gives that away.
import { isTextByte } from "../../core/disk-bytes.js";
import { continuedTail } from "./continuation.js";
import { fillTail, hasUnpackedRepeat, type Rows, stopsDead } from "./fill.js";
import { looksLikeNoise, noiseTail } from "./noise.js";
import { textTail } from "./text.js";

/** Bytes after a file's end that must be of one kind with its tail. */
const SEQUEL = 32;
const LONG_NOISE = 2048;
const MOST_LAYERS = 6;
const SHORTEST_EXTENSION = 256;
/** A stream is followed for up to this many times the length that decoding took. */
const MOST_EXTENSION = 16;

/** A file's pixel data within the bytes of a trial. */
export interface PixelData extends Rows {
  start: number;
  end: number;
  /** For a run-length stream: the highest byte that stands for itself. */
  highestLiteral?: number;
  /** It is compressed so well that it looks like noise itself. */
  isDense?: boolean;
}

export interface ForeignTail {
  start: number;
  kind: "filler" | "text" | "noise" | "other data";
}

export const tailFault = ({ kind }: ForeignTail): string => `the pixel data breaks off, and ${kind} follows`;

function isForeignFill(data: Uint8Array, start: number, pixelData: PixelData): boolean {
  const { highestLiteral } = pixelData;
  if (highestLiteral === undefined) return stopsDead(data, start, pixelData);
  if (data[start]! > highestLiteral) return false;
  return !hasUnpackedRepeat(data.subarray(0, start), highestLiteral) || stopsDead(data, start, pixelData);
}

/** For data that decoded without fault: a tail that is unlike the picture, and like what comes after the file. */
export function foreignTail(bytes: Uint8Array, pixelData: PixelData): ForeignTail | undefined {
  const { start, end, stride } = pixelData;
  const data = bytes.subarray(start, end);
  const sequel = bytes.subarray(end, end + SEQUEL);
  const found = (at: number, kind: ForeignTail["kind"]): ForeignTail | undefined =>
    at < data.length ? { start: start + at, kind } : undefined;
  if (sequel.length === 0) return undefined;
  if (sequel.every((byte) => byte === data.at(-1))) {
    const fill = fillTail(data);
    return fill < data.length && isForeignFill(data, fill, pixelData) ? found(fill, "filler") : undefined;
  }
  const isText = sequel.filter(isTextByte).length >= sequel.length * 0.8;
  return (
    (isText ? found(textTail(data), "text") : undefined) ??
    (!isText && looksLikeNoise(sequel) ? found(noiseTail(data, stride), "noise") : undefined) ??
    found(continuedTail(data, bytes.subarray(end), stride), "other data")
  );
}

/** A picture may end in noise of its own, so noise is cut off only where there is much of it, or more follows. */
function foreignNoiseStart(bytes: Uint8Array, { start, end, stride }: PixelData): number {
  const noise = start + noiseTail(bytes.subarray(start, end), stride);
  const sequel = bytes.subarray(end, end + SEQUEL);
  return end - noise >= LONG_NOISE || (sequel.length === SEQUEL && looksLikeNoise(sequel)) ? noise : end;
}

/** For data that is known to be damaged: its end without the filler, text and noise that decoding ran into. */
export function ownEnd(bytes: Uint8Array, data: PixelData): number {
  let end = Math.min(bytes.length, data.end);
  for (let layer = 0; layer < MOST_LAYERS && end > data.start; layer++) {
    const content = bytes.subarray(data.start, end);
    let trimmed = data.start + fillTail(content);
    if (trimmed === end) trimmed = data.start + textTail(content);
    if (trimmed === end && !data.isDense) trimmed = foreignNoiseStart(bytes, { ...data, end });
    if (trimmed === end) break;
    end = trimmed;
  }
  return end;
}

/** Like `ownEnd`. Damage can also fill a picture too soon, and then the rest of its stream is kept for a repair. */
export function streamEnd(bytes: Uint8Array, data: PixelData): number {
  const end = ownEnd(bytes, data);
  if (end < data.end || end === bytes.length) return end;
  for (let extra = SHORTEST_EXTENSION; extra <= MOST_EXTENSION * Math.max(end, SHORTEST_EXTENSION); extra *= 4) {
    const further = Math.min(bytes.length, end + extra);
    const trimmed = ownEnd(bytes, { ...data, end: further });
    if (trimmed < further) return trimmed;
    if (further === bytes.length) return looksLikeNoise(bytes.subarray(end)) && further - end > SEQUEL ? end : further;
  }
  return end;
}
