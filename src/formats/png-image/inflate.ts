// fflate, which compresses for us, takes many a broken stream for a sound one. pako checks all that zlib does.
import { Z_DATA_ERROR, Z_NEED_DICT, Z_NO_FLUSH, Z_OK, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit } from "pako";
import { concatBytes } from "../../core/bytes.js";

const USUAL_EXPANSION = 4;
const WRONG_CHECKSUM = "incorrect data check";

export interface Inflated {
  /** What came out before the limit, the end of the input, or an error. */
  data: Uint8Array;
  /** There was more than the limit. */
  overflows: boolean;
  /** The stream does not reach an end with the checksum of `data`. */
  isUnconfirmed: boolean;
  /** The rule of the compression that the stream breaks. */
  error?: string;
}

/** Inflates a zlib stream, and ignores bytes after it. Memory follows what it yields, up to `limit` bytes. */
export function inflateAtMost(input: Uint8Array, limit: number): Inflated {
  const stream = Object.assign(new ZStream(), { input, next_in: 0, avail_in: input.length });
  zlibInflateInit(stream);
  const pieces: Uint8Array[] = [];
  let length = 0;
  let status: number;
  do {
    const output = new Uint8Array(Math.min(limit - length, length || input.length * USUAL_EXPANSION) + 1);
    status = zlibInflate(Object.assign(stream, { output, next_out: 0, avail_out: output.length }), Z_NO_FLUSH);
    pieces.push(output.subarray(0, Math.min(stream.next_out, limit - length)));
    length += stream.next_out;
  } while (status === Z_OK && stream.avail_out === 0 && length <= limit);
  const overflows = length > limit;
  const inflated: Inflated = {
    data: concatBytes(pieces),
    overflows,
    isUnconfirmed: !overflows && status !== Z_STREAM_END,
  };
  if (status === Z_NEED_DICT) inflated.error = "it needs a preset dictionary";
  if (status === Z_DATA_ERROR && stream.msg !== WRONG_CHECKSUM) inflated.error = stream.msg;
  return inflated;
}
