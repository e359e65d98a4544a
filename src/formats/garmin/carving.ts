import { concatBytes } from "../../core/bytes.js";
import { anyBytes, type Carving, exactly, type Trial, upTo } from "../../core/carving.js";
import type { Parsed } from "../../core/kaitai/parse.js";
import { type GarminBitmap, type GarminBitmapLzw, GarminBitmapSpec } from "../../generated/specs/garmin_bitmap.js";
import { parseClipped } from "../carving/clipped-parse.js";
import { fillTail } from "../carving/fill.js";
import { foreignTail, ownEnd, tailFault } from "../carving/foreign-tail.js";
import { hasSizeExcess } from "./body.js";
import { flagsOddity, type Header, headerFault, headerOf } from "./header.js";
import {
  alphaStart,
  bodySize,
  DEPTHS,
  HEADER_SIZE,
  hasAlphaMap,
  isCompressed,
  paddingFill,
  rowBytes,
  rowsStart,
  SIGNATURE,
  WIDEST_ALIGNMENT,
} from "./layout.js";
import { isUsable, LZW_HEADER_SIZE, LZW_MARKER } from "./lzw/code-book.js";
import { bytesFor, surveyStream } from "./lzw/survey.js";
import { firstOver } from "./pixel-checks.js";
import { CLEAR, strayPadding } from "./rows.js";

/** So many rows with the compiler's padding show that it is no chance. */
const ROWS_THAT_SHOW_A_HABIT = 4;
/** The size field follows the signature. Blocks of up to 256 MiB are looked for. */
const SIZE_TOP_BYTES = upTo(15);
/** From there to the depth, which rules out most chance signatures before any parsing. */
const BYTES_BEFORE_DEPTH = 13;

type Reading = Pick<Trial, "end" | "fault" | "selfChecking">;

function readHeader(bytes: Uint8Array): { header: Header; lzw?: GarminBitmapLzw } | undefined {
  if (bytes.length < HEADER_SIZE) return undefined;
  const isShort = bytes.length < HEADER_SIZE + LZW_HEADER_SIZE;
  const padded = isShort ? concatBytes([bytes, new Uint8Array(LZW_HEADER_SIZE)]) : bytes;
  const value = parseClipped(GarminBitmapSpec, "garmin_bitmap", padded);
  return { header: headerOf({ value } as Parsed<GarminBitmap>)!, lzw: isShort ? undefined : value.lzw };
}

const sizeAgrees = (header: Header, end: number): boolean => header.declaredEnd === end || hasSizeExcess(header, end);

function accepts(bytes: Uint8Array, at: number): boolean {
  const { header, lzw } = readHeader(bytes.subarray(at)) ?? {};
  if (!header || headerFault(header)) return false;
  if (!isCompressed(header) && sizeAgrees(header, HEADER_SIZE + bodySize(header))) return true;
  // Nothing confirms the size field, so all else must be as the compiler writes it.
  const isUsual = !flagsOddity(header.flags) && header.stride - rowBytes(header) < WIDEST_ALIGNMENT;
  if (!isCompressed(header)) return isUsual;
  return header.declaredEnd > HEADER_SIZE && (isUsual || lzw?.marker === LZW_MARKER);
}

/** One such value may be a changed byte, which the reader reports. */
function alphaFault(alphas: Uint8Array): string | undefined {
  const first = firstOver(alphas, CLEAR);
  return first >= 0 && firstOver(alphas.subarray(first + 1), CLEAR) >= 0
    ? "the alpha map holds values over 128"
    : undefined;
}

function readCompressed(bytes: Uint8Array, header: Header, lzw?: GarminBitmapLzw): Reading {
  const { marker, maxCodeWidth: maxWidth = 0, byteMap, codes } = lzw ?? {};
  const broken = { end: header.declaredEnd, fault: "the LZW stream breaks off" };
  if (marker !== LZW_MARKER || !byteMap || !codes || !isUsable({ maxWidth, byteMap })) return broken;
  const start = bytes.length - codes.length;
  const { made, total, bit, width, ended } = surveyStream({ header, book: { maxWidth, byteMap }, codes, start });
  if (made !== total) return broken;
  const end = start + bytesFor(ended ? bit + width : bit) + bodySize(header) - total;
  if (!sizeAgrees(header, end)) return ended ? { end, fault: "the size field disagrees with the LZW stream" } : broken;
  const rawAlphas = bodySize(header) - total;
  if (rawAlphas === 0) return { end, selfChecking: ended };
  const tail = foreignTail(bytes, { start: end - rawAlphas, end, stride: header.width });
  return { end, fault: tail ? tailFault(tail) : alphaFault(bytes.subarray(end - rawAlphas, end)) };
}

/** Raw rows have no rule to break but their padding and the range of the alpha map. */
function readRaw(bytes: Uint8Array, header: Header): Reading {
  const end = HEADER_SIZE + bodySize(header);
  if (!sizeAgrees(header, end)) return { end, fault: "the size field disagrees with the picture's size" };
  const body = bytes.subarray(HEADER_SIZE, end);
  const stray = strayPadding(body, header, paddingFill(header));
  const soundRows = stray.rows === 0 ? header.height : Math.floor((stray.first - rowsStart(header)) / header.stride);
  const isPadded = header.stride > rowBytes(header) && soundRows >= ROWS_THAT_SHOW_A_HABIT;
  const rows = hasAlphaMap(header) ? { stride: header.width } : { stride: header.stride, used: rowBytes(header) };
  const tail = foreignTail(bytes, { start: HEADER_SIZE + rowsStart(header), end, ...rows });
  let fault = tail && tailFault(tail);
  if (soundRows >= ROWS_THAT_SHOW_A_HABIT && stray.rows * 2 > header.height - soundRows) {
    fault ??= `from row ${soundRows} on, the padding is not the compiler's`;
  }
  fault ??= alphaFault(body.subarray(alphaStart(header)));
  // The compiler writes an alpha map only when some pixel is not opaque.
  if (hasAlphaMap(header) && fillTail(body) <= alphaStart(header) - header.stride) {
    fault ??= "the rows break off, and the alpha map is blank";
  }
  return { end, fault, selfChecking: isPadded && stray.rows === 0 && paddingFill(header) !== 0 };
}

function trial(bytes: Uint8Array): Trial {
  const { header, lzw } = readHeader(bytes) ?? {};
  if (!header) return { start: 0, end: bytes.length, ranOut: true, fault: "the header ends early" };
  const size = { width: header.width, height: header.height };
  const reading = isCompressed(header) ? readCompressed(bytes, header, lzw) : readRaw(bytes, header);
  const ranOut = reading.end > bytes.length;
  const fault = ranOut ? "the pixel data ends early" : reading.fault;
  if (!fault) return { start: 0, size, ...reading };
  const end = ownEnd(bytes, {
    start: HEADER_SIZE,
    end: reading.end,
    stride: header.stride,
    isDense: isCompressed(header),
  });
  return { start: 0, end, size, ranOut, fault };
}

export const garminCarving: Carving = {
  signature: [...exactly(SIGNATURE), SIZE_TOP_BYTES, ...anyBytes(BYTES_BEFORE_DEPTH), DEPTHS],
  accepts,
  trial,
};
