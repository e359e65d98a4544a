// Works out the two marker bytes from the stream.
import type { Markers } from "../../../formats/pkm/unpack.js";
import { countPkm } from "./codec.js";

const SAMPLED_BYTES = 10_000;
/** Bits that other markers must save before the header's are given up on their account alone. */
const CONVINCING = 60;
const SHORTEST_WORD_RUN = 250;
const TRIAL_BYTES = 2 ** 22;

/** Of two equal markers, the byte marker counts. */
const withoutWordRuns = (byteMarker: number): Markers => ({ byteMarker, wordMarker: byteMarker });

function entropy(counts: Uint32Array): number {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.reduce((bits, count) => (count > 0 ? bits + count * Math.log2(total / count) + 4 : bits), 0);
}

/** Counts the colours and the lengths of byte runs, and gives the bits of word runs and of wasteful packets. */
function tally(
  stream: Uint8Array,
  byteMarker: number,
  wordMarker: number,
  colors: Uint32Array,
  counts: Uint32Array,
): number {
  let bits = 0;
  for (let at = 0; at < stream.length; ) {
    const byte = stream[at]!;
    colors[byte]!++;
    if ((byte !== byteMarker && byte !== wordMarker) || at + 3 > stream.length) {
      at++;
      continue;
    }
    const [color, count] = [stream[at + 1]!, stream[at + 2]!];
    colors[color]!++;
    if (byte === byteMarker) counts[count]!++;
    else bits += 9 + 2 * Math.log2(count + 1);
    const isWasteful = byte === byteMarker ? count < 3 && color !== byteMarker && color !== wordMarker : count === 0;
    if (isWasteful) bits += 12;
    at += byte === byteMarker ? 3 : 4;
  }
  return bits;
}

/** The bits that a stream takes when colours and counts each have a code of their own. Wrong markers mix them up. */
function bitsWith(stream: Uint8Array, { byteMarker, wordMarker }: Markers): number {
  const [colors, counts] = [new Uint32Array(256), new Uint32Array(256)];
  return tally(stream, byteMarker, wordMarker, colors, counts) + entropy(colors) + entropy(counts);
}

function cheapest(stream: Uint8Array, options: Markers[]): Markers {
  const bits = options.map((markers) => bitsWith(stream, markers));
  return options[bits.indexOf(Math.min(...bits))]!;
}

const BYTES = Array.from({ length: 256 }, (_, byte) => byte);

/** All values that a stream lacks read it alike as markers, so the lowest stands for them. */
function distinctFor(stream: Uint8Array): number[] {
  const present = new Set(stream);
  const absent = BYTES.find((byte) => !present.has(byte));
  return BYTES.filter((byte) => byte === absent || present.has(byte));
}

/**
 * The markers that the stream was packed with. `total` is the number of pixels that the header claims; `stated` is
 * absent when the header is lost.
 */
export function settleMarkers(stream: Uint8Array, stated: Markers | undefined, total: number, lent?: Markers): Markers {
  const addsUp = (markers: Markers): boolean => {
    const { made, consumed } = countPkm(stream, markers, total + 1);
    return made === total && consumed === stream.length;
  };
  const given = [stated, lent].find((markers) => markers && addsUp(markers));
  if (given) return given;
  const start = Math.max(0, (stream.length - SAMPLED_BYTES) >> 1);
  const sample = stream.subarray(start, start + SAMPLED_BYTES);
  const { byteMarker } = cheapest(sample, distinctFor(sample).map(withoutWordRuns));
  const isByteMarkerWrong =
    !stated || bitsWith(sample, { ...stated, byteMarker }) < bitsWith(sample, stated) - CONVINCING;
  const kept = {
    byteMarker: isByteMarkerWrong ? byteMarker : stated.byteMarker,
    wordMarker: stated?.wordMarker ?? byteMarker,
  };
  if (stated && addsUp(kept)) return kept;

  const occurrences = new Uint32Array(256);
  for (let at = 0; at < stream.length; at++) occurrences[stream[at]!]!++;
  // A writer takes rare values for its markers, and GrafX2 the lowest of the rarest.
  const rarestFirst = BYTES.toSorted((a, b) => occurrences[a]! - occurrences[b]!);
  const { made } = countPkm(stream, withoutWordRuns(kept.byteMarker), 2 ** 30);
  const options = rarestFirst.filter((byte) => byte !== kept.byteMarker).map((wordMarker) => ({ ...kept, wordMarker }));
  const isShort = total - made >= SHORTEST_WORD_RUN;
  const affordable = options.filter(
    ({ wordMarker }, index) => index === 0 || (isShort && occurrences[wordMarker]! > 0),
  );
  const exact = affordable.slice(0, TRIAL_BYTES / stream.length).find(addsUp);
  if (exact && (!stated || bitsWith(stream, exact) <= bitsWith(stream, kept) + 4)) return exact;
  if (stated && !isByteMarkerWrong) return stated;
  const best = cheapest(stream.subarray(0, 4 * SAMPLED_BYTES), options);
  if (!stated) return best;
  const found = bitsWith(stream, kept) < bitsWith(stream, best) + CONVINCING ? kept : best;
  // A regular pattern of literals can pass for runs, so other markers must also come far closer to the picture's size.
  const shortfall = (markers: Markers): number => total - countPkm(stream, markers, 2 ** 30).made;
  return Math.abs(shortfall(found)) < shortfall(stated) / 4 ? found : stated;
}
