// How unlikely each kind of fault is before looking at the picture, in bits.
import type { Cut } from "./seams.js";
import type { Tokens } from "./tokens.js";

const SECTOR = 512;
/** Junk of this many bytes has probably taken the place of as many bytes of data. */
const BLOCK = 48;
const TELLING = 36;
const SHORT_GAP = 256;
/** The spread of the logarithm of the pixels in a block, around what its neighbours suggest. */
const DENSITY_SPREAD = 0.4;

/** The chance of one number, when each order of magnitude up to `most` is as likely as the next. */
const anyMagnitude = (value: number, most: number): number => 1 / (value * (1 + Math.log(Math.max(1, most))));

function near(value: number, expected: number): number {
  const deviation = Math.log(value / expected) / DENSITY_SPREAD;
  return Math.exp(-0.5 * deviation ** 2) / (value * DENSITY_SPREAD * Math.sqrt(2 * Math.PI));
}

/** The pixels that the bytes lost at a cut would have made, going by the bytes on either side. */
export function expectedGap(tokens: Tokens, { from, to }: Pick<Cut, "from" | "to">): number {
  const { offset, first } = tokens;
  const junk = offset[to]! - offset[from]!;
  const before = tokens.atOffset(offset[from]! - SECTOR / 2);
  const after = tokens.atOffset(offset[to]! + SECTOR / 2);
  const pixels = first[from]! - first[before]! + first[after]! - first[to]!;
  const bytes = offset[after]! - offset[before]! - junk;
  return ((junk >= BLOCK ? junk : SECTOR) * (pixels + 1)) / (bytes + 1);
}

/** The cost of saying where in the stream something happened. */
const placeBits = (tokens: Tokens): number => Math.log2(tokens.length + 1);

export const lengthBits = (bytes: number): number => 1.5 + 1.25 * Math.log2(Math.max(1, bytes));

export function faultBits(tokens: Tokens, cut: Cut): number {
  const junk = tokens.offset[cut.to]! - tokens.offset[cut.from]!;
  const { gap } = cut;
  const [short, block] = junk >= BLOCK ? [0, 0.7] : [0.4, 0.3];
  const chance =
    gap === 0
      ? junk >= BLOCK
        ? 0.05
        : 0.2
      : 0.1 * anyMagnitude(gap, tokens.pixelCount) +
        (gap <= SHORT_GAP ? short * anyMagnitude(gap, SHORT_GAP) : 0) +
        block * near(gap, expectedGap(tokens, cut));
  return placeBits(tokens) + lengthBits(junk) - Math.log2(chance);
}

/**
 * The cost of saying that a stream was cut `missing` pixels short. Much data is far more often lost at the end than
 * inside, so where nothing else is wrong, a long loss counts in its favour.
 */
export function truncationBits(tokens: Tokens, missing: number, isOnlyFault: boolean): number {
  const sectors = (missing * tokens.offset[tokens.length]!) / (tokens.pixelCount + 1) / SECTOR;
  const longLoss = isOnlyFault ? Math.min(TELLING, 16 * Math.log2(Math.max(1, sectors / 1.5))) : 0;
  return placeBits(tokens) + 5 - longLoss - (tokens.endsInPacket ? TELLING : 0);
}
