// How unlikely each kind of fault is before looking at the picture, in bits.
import type { Cut } from "./seams.js";
import type { Tokens } from "./tokens.js";

const SECTOR = 512;
/** Junk of this many bytes has probably taken the place of as many bytes of data. */
const BLOCK = 48;
/** The bits that a clear sign of a cut file is worth. */
const TELLING = 36;
const LONGEST_PACKET_HEAD = 6;
const SHORT_GAP = 256;
/** The least spread of the logarithm of the pixels in a block, around what its neighbours suggest. */
const LEAST_SPREAD = 0.08;

/** The chance of one number, when each order of magnitude up to `most` is as likely as the next. */
const anyMagnitude = (value: number, most: number): number => 1 / (value * (1 + Math.log(Math.max(1, most))));

function logNormal(value: number, expected: number, spread: number): number {
  return Math.exp(-0.5 * (Math.log(value / expected) / spread) ** 2) / (value * spread * Math.sqrt(2 * Math.PI));
}

/** The pixels that the bytes lost at a cut would have made, at the density before it and at that after it. */
function likelyGaps(tokens: Tokens, { from, to }: Pick<Cut, "from" | "to">): [number, number] {
  const { offset, first } = tokens;
  const junk = offset[to]! - offset[from]!;
  const density = (start: number, end: number): number =>
    (first[end]! - first[start]!) / (offset[end]! - offset[start]!);
  const before = density(tokens.atOffset(offset[from]! - SECTOR), from);
  const after = density(to, tokens.atOffset(offset[to]! + SECTOR));
  const lost = junk >= BLOCK ? junk : SECTOR;
  return [lost * (before || after || 1), lost * (after || before || 1)];
}

export function expectedGap(tokens: Tokens, cut: Pick<Cut, "from" | "to">): number {
  const [before, after] = likelyGaps(tokens, cut);
  return Math.sqrt(before * after);
}

/** The chance that a block of lost bytes made so many pixels. It is sharp where both sides agree. */
function blockChance(tokens: Tokens, cut: Cut): number {
  const [before, after] = likelyGaps(tokens, cut);
  const [expected, spread] = [Math.sqrt(before * after), LEAST_SPREAD + Math.abs(Math.log(before / after)) / 2];
  return 0.7 * logNormal(cut.gap, expected, spread) + 0.3 * logNormal(cut.gap, expected, 0.4 + spread);
}

/** The cost of saying where in the stream something happened. */
const placeBits = (tokens: Tokens): number => Math.log2(tokens.length + 1);

export const lengthBits = (bytes: number): number => 1.5 + 1.25 * Math.log2(Math.max(1, bytes));

export function faultBits(tokens: Tokens, cut: Cut): number {
  const junk = tokens.offset[cut.to]! - tokens.offset[cut.from]!;
  const { gap } = cut;
  const [short, block] = junk >= BLOCK ? [0, 0.85] : [0.4, 0.3];
  const chance =
    gap === 0
      ? junk >= BLOCK
        ? 0.05
        : 0.2
      : 0.1 * anyMagnitude(gap, tokens.pixelCount) +
        (gap <= SHORT_GAP ? short * anyMagnitude(gap, SHORT_GAP) : 0) +
        block * blockChance(tokens, cut);
  return placeBits(tokens) + lengthBits(junk) - Math.log2(chance);
}

/**
 * The cost of saying that a stream was cut `missing` pixels short. Much data is far more often lost at the end than
 * inside, so where nothing else is wrong, a long loss counts in its favour.
 */
export function truncationBits(tokens: Tokens, missing: number, isOnlyFault: boolean): number {
  const sectors = (missing * tokens.offset[tokens.length]!) / (tokens.pixelCount + 1) / SECTOR;
  const longLoss = isOnlyFault ? Math.min(24, 12 * Math.log2(Math.max(1, sectors / 2.5))) : 0;
  // A stream that has its end never stops inside a packet, but it may be padded.
  const breaksOff = tokens.leftOver === 0 ? 0 : tokens.leftOver < LONGEST_PACKET_HEAD ? TELLING : TELLING / 2;
  const endsWithRow = tokens.codec.keepsToRows && missing % tokens.width === 0;
  const wholeRows = endsWithRow ? TELLING / (missing === tokens.width ? 1 : 2) : 0;
  return placeBits(tokens) + 8 - longLoss - wholeRows - breaksOff;
}
