/**
 * Runs and copies for the decompressors, a few words at a time. Up to the lengths below this beats `fill` and
 * `copyWithin`, whose calls leave compiled code. The price is that up to `SPILL` bytes past the end are overwritten.
 * Here and in the decompressors, `| 0` spares an overflow check.
 */
export const SPILL = 16;
export const LONGEST_WORD_RUN = 160;
export const LONGEST_WORD_COPY = 96;

export const viewOf = (array: ArrayBufferView): DataView =>
  new DataView(array.buffer, array.byteOffset, array.byteLength);

export function storeWords(output: DataView, start: number, length: number, word: number): void {
  const end = (start + length) | 0;
  let at = start;
  do {
    output.setInt32(at, word, true);
    output.setInt32((at + 4) | 0, word, true);
    output.setInt32((at + 8) | 0, word, true);
    output.setInt32((at + 12) | 0, word, true);
    at = (at + 16) | 0;
  } while (at < end);
}

/** The source must end before `start`. */
export function copyWords(output: DataView, start: number, length: number, source: number): void {
  const end = (start + length) | 0;
  let at = start;
  let from = source;
  do {
    output.setInt32(at, output.getInt32(from, true), true);
    output.setInt32((at + 4) | 0, output.getInt32((from + 4) | 0, true), true);
    at = (at + 8) | 0;
    from = (from + 8) | 0;
  } while (at < end);
}

/** How many bytes of a little-endian word come before the first one that has a bit set in `flags`. */
export const bytesBeforeFlag = (flags: number): number => (31 - Math.clz32(flags & -flags)) >> 3;
