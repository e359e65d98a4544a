// Program code, tables and markup have no one look. But they go on past the end that the header names, and a picture
// does not: its last bytes are no more like what follows the file than its first ones are.
import { startsWith } from "../../core/bytes.js";

/** The bytes that are compared on either side of the file's end. */
const TAIL = 768;
const SEQUEL = 2048;
const SHORTEST_SEQUEL = 64;
/** This share of the data, up to a limit, is taken to be the picture's own. */
const HEAD_SHARE = 0.25;
const LONGEST_HEAD = 16 << 10;
/** The odds, in bits, that a tail belongs to the sequel, before it is called so. Healthy files reach about 20. */
const CONVINCING_BITS = 30;
const HOPELESS_BITS = 32;
/** How many sightings of a byte weigh as much as a guess that ignores its neighbour. */
const PRIOR = 8;
const CHANCE = 1 / 256;
/** So many equal bytes are a copy, not a likeness. */
const COPY = 128;

/** How often each byte stands before each other one. Repeats are left out, since all data has those. */
class Pairs {
  private readonly pairs = new Uint16Array(256 * 256);
  private readonly firsts = new Uint16Array(256);
  private readonly seconds = new Uint16Array(256);
  private count = 0;

  learn(data: Uint8Array): this {
    for (const counts of [this.pairs, this.firsts, this.seconds]) counts.fill(0);
    this.count = 0;
    for (let at = 1; at < data.length; at++) if (data[at - 1] !== data[at]) this.add(data[at - 1]!, data[at]!);
    return this;
  }

  add(first: number, second: number): void {
    this.pairs[(first << 8) | second]!++;
    this.firsts[first]!++;
    this.seconds[second]!++;
    this.count++;
  }

  has(first: number, second: number): boolean {
    return this.pairs[(first << 8) | second]! > 0;
  }

  /** The probability that `first` stands before a given `second`. */
  expects(first: number, second: number): number {
    const anywhere = (this.firsts[first]! + PRIOR * CHANCE) / (this.count + PRIOR);
    return (this.pairs[(first << 8) | second]! + (PRIOR * (anywhere + CHANCE)) / 2) / (this.seconds[second]! + PRIOR);
  }
}

/** Reused, since every hit needs them. */
let tables: Record<"head" | "tail" | "sequel", Pairs> | undefined;

/** Goes back from the end, asking of each new pair of bytes whether the sequel or the picture foretells it better. */
function likeSequelFrom(data: Uint8Array, stride: number, { head, tail, sequel }: NonNullable<typeof tables>): number {
  const first = Math.max(data.length - TAIL, Math.ceil(data.length * HEAD_SHARE));
  let start = data.length;
  let best = 0;
  for (let at = data.length - 2, bits = 0; at >= first && bits > best - HOPELESS_BITS; at--) {
    const byte = data[at]!;
    const next = data[at + 1]!;
    if (byte === next || tail.has(byte, next)) continue;
    const isLikeAbove = at >= stride && byte === data[at - stride] && next === data[at + 1 - stride];
    const own = isLikeAbove ? 1 : Math.max(CHANCE, tail.expects(byte, next), head.expects(byte, next));
    bits += Math.log2(sequel.expects(byte, next) / own);
    tail.add(byte, next);
    if (bits > best) {
      start = at;
      best = bits;
    }
  }
  return best >= CONVINCING_BITS ? start : data.length;
}

const holds = (bytes: Uint8Array, piece: Uint8Array): boolean =>
  bytes.some((byte, at) => byte === piece[0] && startsWith(bytes, piece, at));

/** A writer's buffer, or an older version of the file, may leave a copy of some of its bytes after it. */
const isCopy = (sequel: Uint8Array, data: Uint8Array): boolean =>
  holds(sequel, data.subarray(-COPY)) || holds(data, sequel.subarray(0, COPY));

/** From where on `data` is of one piece with the bytes `after` it, and unlike its own start; the length if nowhere. */
export function continuedTail(data: Uint8Array, after: Uint8Array, stride: number): number {
  if (after.length < SHORTEST_SEQUEL) return data.length;
  const sequel = after.subarray(0, SEQUEL);
  tables ??= { head: new Pairs(), tail: new Pairs(), sequel: new Pairs() };
  tables.sequel.learn(sequel);
  // Most tails are ruled out without a look at the head.
  for (const headLength of [0, Math.min(LONGEST_HEAD, data.length * HEAD_SHARE)]) {
    tables.head.learn(data.subarray(0, headLength));
    tables.tail.learn(data.subarray(0, 0));
    const start = likeSequelFrom(data, stride, tables);
    if (start === data.length) break;
    if (headLength > 0 && !isCopy(sequel, data)) return start;
  }
  return data.length;
}
