// Telling random bytes (compressed or encrypted data, a wiped disk) from picture data.

/** How often a random byte is `related` by chance. */
const CHANCE = 0.085;
/** The odds, in bits, that a tail is noise and not more of the picture, before it is called so. */
const CONVINCING_BITS = 40;
/** A backward search gives up this far below its best score. */
const HOPELESS_BITS = 48;
const RECENT = 8;
const NEAR = 2;
const SHORTEST_HEAD = 16;
const LOCAL_SAMPLE = 512;
/** Chi-square for 15 degrees of freedom; chance passes it once in a million times. */
const UNEVEN = 57;

/** Whether a byte repeats or resembles its neighbours, as those of pictures do. */
function isRelated(data: Uint8Array, at: number, stride: number): boolean {
  const byte = data[at]!;
  for (let back = 1; back <= RECENT && back <= at; back++) {
    if (Math.abs(byte - data[at - back]!) <= (back <= 2 ? NEAR : 0)) return true;
  }
  if (at >= 2 && ((byte - 2 * data[at - 1]! + data[at - 2]!) & 0xff) === 0) return true;
  return stride > RECENT && at >= stride && Math.abs(byte - data[at - stride]!) <= NEAR;
}

function countRelated(data: Uint8Array, from: number, to: number, stride: number): number {
  let related = 0;
  for (let at = from; at < to; at++) if (isRelated(data, at, stride)) related++;
  return related;
}

function isEven(data: Uint8Array, shift: number): boolean {
  const counts = new Float64Array(16);
  for (let at = 0; at < data.length; at++) counts[(data[at]! >> shift) & 15]!++;
  const expected = data.length / 16;
  return counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0) < UNEVEN + expected / 8;
}

export function looksLikeNoise(data: Uint8Array, stride = 0): boolean {
  const expected = data.length * CHANCE;
  const allowed = expected * 1.2 + 4 * Math.sqrt(expected);
  return countRelated(data, 0, data.length, stride) <= allowed && isEven(data, 0) && isEven(data, 4);
}

/** The start of the suffix whose bytes have the greatest sum of `bitsAt`, which is called from the end backwards. */
function bestSuffix(length: number, bitsAt: (at: number) => number): { start: number; bits: number } {
  let start = length;
  let best = 0;
  for (let at = length - 1, bits = 0; at >= 0 && bits > best - HOPELESS_BITS; at--) {
    bits += bitsAt(at);
    if (bits > best) {
      start = at;
      best = bits;
    }
  }
  return { start, bits: best };
}

const bitsForNoise = (related: number, count: number, ownShare: number): number =>
  related * Math.log2(CHANCE / ownShare) + (count - related) * Math.log2((1 - CHANCE) / (1 - ownShare));

/** A tail whose bytes stop resembling their neighbours. */
function unrelatedTail(data: Uint8Array, stride: number): number {
  const [ifRelated, ifNot] = [bitsForNoise(1, 1, 0.35), bitsForNoise(0, 1, 0.35)];
  const { start } = bestSuffix(data.length, (at) => (isRelated(data, at, stride) ? ifRelated : ifNot));
  const sample = Math.min(start, LOCAL_SAMPLE);
  const ownShare = (countRelated(data, start - sample, start, stride) + 2 * CHANCE) / (sample + 2);
  if (ownShare < 2.5 * CHANCE) return data.length;
  const bits = bitsForNoise(countRelated(data, start, data.length, stride), data.length - start, ownShare);
  return bits >= CONVINCING_BITS ? start : data.length;
}

/** A tail of values that the picture has hardly used. It shows sooner, in a picture of few colours. */
export function unusualTail(data: Uint8Array): number {
  const counts = new Uint32Array(256);
  for (let at = 0; at < data.length; at++) counts[data[at]!]!++;
  const { start, bits } = bestSuffix(data.length, (at) => Math.log2((at + 32) / (--counts[data[at]!]! + 1 / 8) / 256));
  const isConvincing = bits >= CONVINCING_BITS && start >= SHORTEST_HEAD;
  return isConvincing && !looksLikeNoise(data.subarray(Math.max(0, start - LOCAL_SAMPLE), start)) ? start : data.length;
}

/** Where noise starts that runs to the end of `data` and is unlike what comes before; the length if there is none. */
export function noiseTail(data: Uint8Array, stride: number): number {
  const isNoise = (start: number): boolean => start < data.length && looksLikeNoise(data.subarray(start), stride);
  const unrelated = unrelatedTail(data, stride);
  if (isNoise(unrelated)) return unrelated;
  const unusual = unusualTail(data);
  return isNoise(unusual) ? unusual : data.length;
}
