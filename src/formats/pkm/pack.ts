import type { ByteWriter } from "../../core/byte-writer.js";
import type { Markers } from "./unpack.js";

const LONGEST_BYTE_RUN = 0xff;
const LONGEST_WORD_RUN = 0xffff;
const SHORTEST_PACKED_RUN = 3;

function runLengthAt(pixels: Uint8Array, start: number, longest: number): number {
  const stop = Math.min(pixels.length, start + longest);
  let end = start + 1;
  while (end < stop && pixels[end] === pixels[start]) end++;
  return end - start;
}

/** The lowest index among the cheapest, from `first` on. */
function cheapest(costs: Float64Array, first: number, except?: number): number {
  let best = -1;
  for (let index = first; index < 256; index++) {
    if (index !== except && (best < 0 || costs[index]! < costs[best]!)) best = index;
  }
  return best;
}

/** GrafX2's choice: the two rarest indices, and never 0 for the byte marker. */
export function rarestMarkers(pixels: Uint8Array): Markers {
  const counts = new Float64Array(256);
  for (let pixel = 0; pixel < pixels.length; pixel++) counts[pixels[pixel]!]!++;
  const byteMarker = cheapest(counts, 1);
  return { byteMarker, wordMarker: cheapest(counts, 0, byteMarker) };
}

/**
 * The markers that give the shortest stream. GrafX2's packing of a run is already the shortest, so all that a
 * marker costs is the runs of one or two pixels of its index, which then take three bytes.
 */
export function cheapestMarkers(pixels: Uint8Array): Markers {
  const costs = new Float64Array(256);
  for (let pixel = 0; pixel < pixels.length; ) {
    const count = runLengthAt(pixels, pixel, LONGEST_WORD_RUN);
    if (count < SHORTEST_PACKED_RUN) costs[pixels[pixel]!]! += SHORTEST_PACKED_RUN - count;
    pixel += count;
  }
  const byteMarker = cheapest(costs, 0);
  return { byteMarker, wordMarker: cheapest(costs, 0, byteMarker) };
}

/** GrafX2's rule. With `packRuns` off, only a pixel that equals a marker becomes a packet. */
export function packPkm(
  pixels: Uint8Array,
  { byteMarker, wordMarker }: Markers,
  packRuns: boolean,
  out: ByteWriter,
): void {
  const longest = !packRuns ? 1 : byteMarker === wordMarker ? LONGEST_BYTE_RUN : LONGEST_WORD_RUN;
  for (let pixel = 0; pixel < pixels.length; ) {
    const value = pixels[pixel]!;
    const count = runLengthAt(pixels, pixel, longest);
    if (count > LONGEST_BYTE_RUN) out.u8(wordMarker).u8(value).u16be(count);
    else if (count >= SHORTEST_PACKED_RUN || value === byteMarker || value === wordMarker) {
      out.u8(byteMarker).u8(value).u8(count);
    } else if (count === 2) out.u8(value).u8(value);
    else out.u8(value);
    pixel += count;
  }
}
