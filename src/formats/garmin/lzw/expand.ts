import { type CodeBook, codesPerStretch, codeWidth, WIDEST_CODE } from "./code-book.js";

/** Bit positions stay within 32 bits as long as no more than this is made. */
export const MOST_EXPANDED = 2 ** 28 - 2 ** 17;
/** The byte map lies in front of the output, so that a single byte is copied like any other string. */
const PREFIX = 256;
/** Strings are copied eight bytes at a time, which may write past their end. */
const SLACK = 8;
/** From this length on, `copyWithin` is worth its call. */
const LONG_STRING = 96;

/** Where each code's string starts in the buffer, and its length. Shared, since a call never nests. */
const sources = new Int32Array(1 << WIDEST_CODE);
const lengths = new Int32Array(1 << WIDEST_CODE);

/** Is told of each code: its bits, its place since the last reset, and the bytes that it makes. */
export type CodeSink = (bit: number, width: number, index: number, code: number, first: number, count: number) => void;

export interface Expansion {
  /** Stop once this many bytes are made. */
  total: number;
  /** From `lzwBuffer`. Bytes past its capacity are only counted. */
  buffer?: Uint8Array;
  /** A dictionary reset to start at. */
  firstBit?: number;
  endBit?: number;
  sink?: CodeSink;
}

export interface Expanded {
  /** `complete` leaves the end code unread. */
  stop: "complete" | "end-code" | "bad-code" | "no-more-bits";
  /** More than the total when the last string passes it. */
  made: number;
  /** The code at which it stopped, which made nothing: its first bit, its width and its place since the last reset. */
  bit: number;
  width: number;
  index: number;
}

export const lzwBuffer = (
  capacity: number,
  allocate = (size: number): Uint8Array => new Uint8Array(size),
): Uint8Array => allocate(PREFIX + capacity + SLACK);

export const outputOf = (buffer: Uint8Array): Uint8Array => buffer.subarray(PREFIX, buffer.length - SLACK);

/** Bits past the end read as zeros. */
export function codeAt(codes: Uint8Array, bit: number, width: number): number {
  const at = bit >>> 3;
  const bits = (codes[at] ?? 0) | ((codes[at + 1] ?? 0) << 8) | ((codes[at + 2] ?? 0) << 16);
  return (bits >> (bit & 7)) & ((1 << width) - 1);
}

const NO_BUFFER = lzwBuffer(0);

/** A new string is the previous code's output and the byte after it, so the dictionary only points into the output. */
export function expandLzw(codes: Uint8Array, book: CodeBook, expansion: Expansion): Expanded {
  const { buffer = NO_BUFFER, firstBit = 0, endBit = codes.length * 8, sink } = expansion;
  const input = new DataView(codes.buffer, codes.byteOffset, codes.length);
  const output = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  const lastWord = codes.length - 4;
  const capacity = buffer.length - SLACK;
  const goal = PREFIX + Math.min(expansion.total, MOST_EXPANDED);
  const endCode = book.byteMap.length;
  const lastOfStretch = endCode + codesPerStretch(book);
  buffer.set(book.byteMap);
  for (let code = 0; code < endCode; code++) sources[code] = code;
  lengths.fill(1, 0, endCode);

  let stop: Expanded["stop"] = "complete";
  let bit = firstBit;
  let to = PREFIX;
  let highest = endCode;
  while (to < goal) {
    const width = 32 - Math.clz32(highest + 2);
    if (bit + width > endBit) {
      stop = "no-more-bits";
      break;
    }
    const at = bit >>> 3;
    const code =
      at <= lastWord ? (input.getInt32(at, true) >> (bit & 7)) & ((1 << width) - 1) : codeAt(codes, bit, width);
    if (code > highest || code === endCode) {
      stop = code === endCode ? "end-code" : "bad-code";
      break;
    }
    const from = sources[code]!;
    const length = lengths[code]!;
    if (to + length > capacity) {
      for (let step = 0; to + step < capacity; step++) buffer[to + step] = buffer[from + step]!;
    } else {
      if (length >= LONG_STRING) buffer.copyWithin(to, from, from + length);
      else {
        let step = 0;
        do {
          output.setInt32(to + step, output.getInt32(from + step, true), true);
          output.setInt32(to + step + 4, output.getInt32(from + step + 4, true), true);
          step += 8;
        } while (step < length);
      }
      // The string that this very code defines ends in its own first byte, which was not there to be copied.
      if (code === highest) buffer[to + length - 1] = buffer[from]!;
    }
    if (sink !== undefined) sink(bit, width, highest - endCode, code, to - PREFIX, length);
    if (++highest === lastOfStretch) highest = endCode;
    sources[highest] = to;
    lengths[highest] = length + 1;
    to += length;
    bit += width;
  }
  buffer.fill(0, to, to + SLACK);
  const index = highest - endCode;
  return { stop, made: to - PREFIX, bit, width: codeWidth(book, index), index };
}
