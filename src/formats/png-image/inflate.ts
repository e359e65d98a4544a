import { Unzlib } from "fflate";
import { concatBytes } from "../../core/bytes.js";

/** Deflate expands about 1,000 times at most, so a slice overshoots the limit by no more than 4 MiB. */
const SLICE = 4096;
/** A stored block is 64 KiB at most. This much input without output lies past the stream's end. */
const LONGEST_SILENCE = 1 << 18;

export interface Inflated {
  /** What came out before the limit, the end of the input, or an error. */
  data: Uint8Array;
  /** There was more than the limit. */
  overflows: boolean;
  /** The checksum at the end of the stream is missing, or is not that of `data`. */
  isUnconfirmed: boolean;
  /** Why the stream broke off, and roughly where in the input. */
  error?: { reason: string; at: number };
}

const ADLER_MODULUS = 65521;
/** The sums stay below 2^31 for this many bytes. */
const ADLER_BLOCK = 2655;

function adler32(data: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < data.length; low %= ADLER_MODULUS, high %= ADLER_MODULUS) {
    for (const end = Math.min(data.length, at + ADLER_BLOCK); at < end; at++) {
      low += data[at]!;
      high += low;
    }
  }
  return high * 0x10000 + low;
}

/** fflate neither checks the sum nor tells where the stream ended, and some writers leave bytes after it. */
function hasChecksumOf(input: Uint8Array, data: Uint8Array): boolean {
  const words = new DataView(input.buffer, input.byteOffset, input.length);
  const checksum = adler32(data);
  for (let at = input.length - 4; at >= 0; at--) if (words.getUint32(at) === checksum) return true;
  return false;
}

/** Inflates a zlib stream. Memory follows what the stream yields, up to `limit` bytes. */
export function inflateAtMost(input: Uint8Array, limit: number): Inflated {
  const pieces: Uint8Array[] = [];
  let length = 0;
  let lastOutput = 0;
  let at = 0;
  let error: Inflated["error"];
  const inflater = new Unzlib((piece) => {
    if (piece.length === 0) return;
    pieces.push(piece.subarray(0, limit - length));
    length += piece.length;
    lastOutput = at;
  });
  try {
    for (; at < input.length && length <= limit && at - lastOutput < LONGEST_SILENCE; at += SLICE) {
      inflater.push(input.subarray(at, at + SLICE));
    }
  } catch (cause) {
    error = { reason: cause instanceof Error ? cause.message : String(cause), at };
  }
  const data = concatBytes(pieces);
  const overflows = length > limit;
  return { data, overflows, error, isUnconfirmed: !overflows && !hasChecksumOf(input, data) };
}
