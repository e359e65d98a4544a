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
  /** Why the stream broke off, and roughly where in the input. */
  error?: { reason: string; at: number };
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
  return { data: concatBytes(pieces), overflows: length > limit, error };
}
