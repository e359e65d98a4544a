import { NONE, type PacketKind, type PacketLog } from "../../core/packets.js";

export const PKM_PACKETS: readonly PacketKind[] = [
  { name: "literals", family: "literal", doc: "Each byte is one pixel." },
  { name: "byte run", family: "run", doc: "The byte marker, an index and a 1-byte count." },
  { name: "word run", family: "run", doc: "The word marker, an index and a big-endian 2-byte count." },
];
export const PkmPacket = { literals: 0, byteRun: 1, wordRun: 2 } as const;

/** Below this length, single stores beat the call to `fill`. */
const SHORT_RUN = 24;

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

/** Unpacks until `total` pixels are out or the stream ends. Pixels past the end of `pixels` are only counted. */
export function unpackPkm(
  stream: Uint8Array,
  { byteMarker, wordMarker }: Markers,
  total: number,
  pixels: Uint8Array,
  log?: PacketLog,
): Unpacked {
  const size = stream.length;
  let at = 0;
  let made = 0;
  let lastRun = 0;
  let lastRunFirst = 0;
  let emptyRuns = 0;
  let firstEmptyRun = 0;
  while (made < total && at < size) {
    const start = at;
    let byte = stream[at]!;
    if (byte !== byteMarker && byte !== wordMarker) {
      const stop = Math.min(size, at + total - made);
      do {
        pixels[made++] = byte;
        if (++at === stop) break;
        byte = stream[at]!;
      } while (byte !== byteMarker && byte !== wordMarker);
      log?.add(PkmPacket.literals, start, at - start, made - (at - start), at - start, NONE);
      continue;
    }
    const isByteRun = byte === byteMarker;
    if (at + (isByteRun ? 3 : 4) > size) break;
    const value = stream[at + 1]!;
    const count = isByteRun ? stream[at + 2]! : (stream[at + 2]! << 8) | stream[at + 3]!;
    at += isByteRun ? 3 : 4;
    if (count === 0 && emptyRuns++ === 0) firstEmptyRun = start;
    if (count < SHORT_RUN) for (let step = 0; step < count; step++) pixels[made + step] = value;
    else pixels.fill(value, made, made + count);
    log?.add(
      isByteRun ? PkmPacket.byteRun : PkmPacket.wordRun,
      start,
      at - start,
      made,
      Math.min(count, total - made),
      value,
    );
    lastRun = start;
    lastRunFirst = made;
    made += count;
  }
  return { consumed: at, made, lastRun, lastRunFirst, emptyRuns, firstEmptyRun };
}
