// Telling prose and source code from picture data.
import { asciiBytes } from "../../core/bytes.js";
import { isTextByte } from "../../core/disk-bytes.js";
import { unusualTail } from "./noise.js";

const SHORTEST_TEXT = 16;
const SHORTEST_UNUSUAL_TEXT = 6;
/** How many text bytes make up for one that is not, such as a part of a UTF-8 character. */
const STRAY_PENALTY = 6;
const HOPELESS = 64;
const SAMPLE = 1024;
const COMMON_LETTERS = asciiBytes("etaoinsr");
const SPACE = 0x20;

/** Printable bytes are not enough, since a picture may use just those indices. */
function looksLikeText(data: Uint8Array): boolean {
  const counts = new Uint32Array(256);
  for (const byte of data) counts[byte]!++;
  const common = COMMON_LETTERS.reduce((sum, letter) => sum + counts[letter]!, 0);
  const kindsOfCommon = COMMON_LETTERS.filter((letter) => counts[letter]! > 0).length;
  return counts[SPACE]! >= data.length / 25 && common >= data.length / 5 && kindsOfCommon >= 4;
}

/** Values that repeat or change by small steps, as in a gradient. */
function isRamp(data: Uint8Array): boolean {
  const isNear = (at: number, back: number): boolean => at >= back && Math.abs(data[at]! - data[at - back]!) <= 2;
  return data.filter((_, at) => isNear(at, 1) || isNear(at, 2) || isNear(at, 3)).length > data.length * 0.6;
}

/** Where text starts that runs to the end of `data`; the length if there is none. */
export function textTail(data: Uint8Array): number {
  let start = data.length;
  for (let at = start - 1, score = 0, best = 0; at >= 0 && score > best - HOPELESS; at--) {
    score += isTextByte(data[at]!) ? 1 : -STRAY_PENALTY;
    if (score > best) {
      start = at;
      best = score;
    }
  }
  const isText = data.length - start >= SHORTEST_TEXT && looksLikeText(data.subarray(start).subarray(-SAMPLE));
  if (isText) return start;
  if (data.length - start < SHORTEST_UNUSUAL_TEXT) return data.length;
  // Too short or too odd to tell by its letters, but made of values that the picture does not use.
  const unusual = unusualTail(data);
  return unusual >= start && !isRamp(data.subarray(unusual)) ? unusual : data.length;
}
