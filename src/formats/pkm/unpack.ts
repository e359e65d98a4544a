import type { PacketKind, PacketLog } from "../../core/packets.js";
import { countable } from "../../core/pixel-budget.js";
import { bytesBeforeFlag, LONGEST_WORD_RUN, SPILL, storeWords, viewOf } from "../../core/word-stores.js";

export const PKM_PACKETS: readonly PacketKind[] = [
  { name: "literals", family: "literal", doc: "Each byte is one pixel." },
  { name: "byte run", family: "run", doc: "The byte marker, an index and a 1-byte count." },
  { name: "word run", family: "run", doc: "The word marker, an index and a big-endian 2-byte count." },
];
export const PkmPacket = { literals: 0, byteRun: 1, wordRun: 2 } as const;

export interface Markers {
  byteMarker: number;
  wordMarker: number;
}

export interface Unpacked {
  /** Bytes taken by whole packets. */
  consumed: number;
  /** Pixels that they stand for; more than `total` when the last run passes the end. */
  made: number;
  /** Where the last run starts, and its first pixel. */
  lastRun: number;
  lastRunFirst: number;
  emptyRuns: number;
  firstEmptyRun: number;
}

/** Sets the top bit of the lowest byte of `word` that is 0, and perhaps of higher ones. */
const flagZeroByte = (word: number): number => (word - 0x01010101) & ~word & 0x80808080;

/** Unpacks until `total` pixels are out or the stream ends. Pixels past the end of `pixels` are only counted. */
export function unpackPkm(
  stream: Uint8Array,
  markers: Markers,
  total: number,
  pixels: Uint8Array,
  log?: PacketLog,
): Unpacked {
  const [input, output] = [viewOf(stream), viewOf(pixels)];
  const size = stream.length;
  const goal = countable(total);
  const roomForWords = Math.min(goal, pixels.length) - SPILL;
  const byteMarker = markers.byteMarker | 0;
  const wordMarker = markers.wordMarker | 0;
  const byteMarkers = Math.imul(byteMarker, 0x01010101);
  const wordMarkers = Math.imul(wordMarker, 0x01010101);
  let at = 0;
  let made = 0;
  let lastRun = 0;
  let lastRunFirst = 0;
  let emptyRuns = 0;
  let firstEmptyRun = 0;
  while (made < goal && at < size) {
    const start = at;
    const byte = input.getUint8(at);
    if (byte !== byteMarker && byte !== wordMarker) {
      const shift = (made - at) | 0;
      const lastWord = Math.min(size - 4, roomForWords - shift);
      let flags = 0;
      while (at <= lastWord) {
        const word = input.getInt32(at, true);
        output.setInt32((at + shift) | 0, word, true);
        flags = flagZeroByte(word ^ byteMarkers) | flagZeroByte(word ^ wordMarkers);
        if (flags !== 0) break;
        at = (at + 4) | 0;
      }
      if (flags !== 0) at += bytesBeforeFlag(flags);
      else {
        const stop = Math.min(size, goal - shift);
        for (; at < stop && stream[at] !== byteMarker && stream[at] !== wordMarker; at++)
          pixels[at + shift] = stream[at]!;
      }
      log?.add(PkmPacket.literals, start, at - start, made, at - start);
      made = (at + shift) | 0;
      continue;
    }
    const isByteRun = byte === byteMarker;
    const end = (at + (isByteRun ? 3 : 4)) | 0;
    if (end > size) break;
    const value = input.getUint8((at + 1) | 0);
    const count = isByteRun ? input.getUint8((at + 2) | 0) : input.getUint16((at + 2) | 0);
    if (count === 0 && emptyRuns++ === 0) firstEmptyRun = start;
    if (count <= LONGEST_WORD_RUN && made + count <= roomForWords)
      storeWords(output, made, count, Math.imul(value, 0x01010101));
    else pixels.fill(value, made, made + count);
    log?.add(
      isByteRun ? PkmPacket.byteRun : PkmPacket.wordRun,
      start,
      end - start,
      made,
      Math.min(count, goal - made),
      value,
    );
    lastRun = start;
    lastRunFirst = made;
    made = (made + count) | 0;
    at = end;
  }
  pixels.fill(0, made, made + SPILL);
  return { consumed: at, made, lastRun, lastRunFirst, emptyRuns, firstEmptyRun };
}
