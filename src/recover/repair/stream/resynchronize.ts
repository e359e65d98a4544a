import { unclaimed } from "../../../core/gaps.js";
import type { Span } from "../../../core/node.js";
import { findBlanks, SHORTEST_BLANK, SHORTEST_REPEAT } from "./blanks.js";
import type { Codec } from "./codec.js";
import { Evidence } from "./evidence.js";
import type { Placed } from "./locate.js";
import { ending, type Plan, planOf } from "./plan.js";
import { planByLikeness } from "./plan-by-likeness.js";
import { planByRows } from "./plan-by-rows.js";
import { Seams } from "./seams.js";
import { Tokens } from "./tokens.js";

export interface Stream {
  codec: Codec;
  /** From the stream's start to the next part of the file. */
  bytes: Uint8Array;
  width: number;
  height: number;
  unread: readonly Span[];
  /** Given when a decoder finds no fault: the bytes that it takes. */
  soundLength?: number;
}

export interface Reading {
  tokens: Tokens;
  /** None for a sound stream. */
  cuts: Placed[];
  /** In bits, against taking the tokens as they stand. */
  score: number;
  /** The first token whose place is in doubt under any likely reading. */
  doubtFrom: number;
  /** A reading that is nearly as good, and differs by more than a few rows. */
  rival?: Plan;
}

/** A stream that decodes is only cut when that saves this many bits more than leaving it. */
const PROOF = 24;
const LEAST_TO_DOUBT = 512;
const CLOSE = 4;
const POSSIBLE = 14;
const MOST_JUNK_PIXELS = 2 ** 23;

/** Unread bytes, and blank ones. After a sound stream, blank bytes are only padding. */
function holesOf({ codec, bytes, unread, soundLength = Infinity }: Stream): Span[] {
  const blanks = findBlanks(codec, bytes).filter(({ offset }) => offset + SHORTEST_BLANK <= soundLength);
  const whole = { offset: 0, length: bytes.length };
  const filler = bytes.at(-1);
  const padding = bytes.length - 1 - bytes.findLastIndex((byte) => byte !== filler);
  // Some fillers are also packets, and short padding is no blank.
  const isPadded =
    filler === 0
      ? padding >= SHORTEST_REPEAT && padding < SHORTEST_BLANK
      : padding >= SHORTEST_BLANK && codec.keepsToRows;
  if (soundLength === Infinity && isPadded) blanks.push({ offset: bytes.length - padding, length: padding });
  return unclaimed(whole, unclaimed(whole, [...blanks, ...unread]));
}

function tokensOf(stream: Stream, holes = holesOf(stream)): Tokens {
  const { codec, bytes, width, height } = stream;
  const limit = 2 * width * height + Math.min(MOST_JUNK_PIXELS, 2 ** 17 + 256 * bytes.length);
  return new Tokens(codec, bytes, width, limit, holes);
}

/** A stream that decodes is in doubt only if it has holes, or if the bytes after it may be its own. */
function isPlainlySound({ codec, bytes, soundLength }: Stream, holes: readonly Span[]): boolean {
  if (soundLength === undefined || holes.some(({ offset }) => offset < soundLength)) return false;
  // Shifted packets would not have kept to their rows, and a short stream gives a model too little to go on.
  if (codec.keepsToRows || soundLength < LEAST_TO_DOUBT) return true;
  return unclaimed({ offset: soundLength, length: bytes.length - soundLength }, holes).length === 0;
}

/** Whether a plan proves that a stream which decodes has filled the picture too soon. */
function isProof(plan: Plan, asItStands: Plan, tokens: Tokens, { bytes, soundLength = 0 }: Stream): boolean {
  const inside = plan.cuts.filter(({ from }) => tokens.offset[from]! < soundLength);
  const isMostlyUnused = bytes.length - soundLength > Math.max(LEAST_TO_DOUBT, bytes.length / 8);
  const isEvident = inside.reduce((sum, { score }) => sum + score, 0) > 0;
  return inside.length > 0 && (isEvident || isMostlyUnused) && plan.score >= asItStands.score + PROOF;
}

const startOf = ({ cuts }: Plan): number => cuts[0]?.earliest ?? Infinity;

/** Finds the faults of a stream. Undefined when it has none. */
export function resynchronize(stream: Stream): Reading | undefined {
  const holes = holesOf(stream);
  if (isPlainlySound(stream, holes)) return undefined;
  const tokens = tokensOf(stream, holes);
  const seams = new Seams(new Evidence(tokens));
  const missing = stream.width * stream.height - tokens.pixelCount;
  const plans = (stream.codec.keepsToRows ? planByRows : planByLikeness)(seams, missing);
  // If no reading fits, nothing is known of any pixel's place.
  const asItStands = planOf([{ ...ending(seams, missing, 0)!, earliest: 0 }]);
  const [best = asItStands, ...others] = plans.sort((a, b) => b.score - a.score);
  const { soundLength = -1 } = stream;
  const mayBeSound = soundLength >= 0 && holes.every(({ offset }) => offset >= soundLength);
  if (mayBeSound && !isProof(best, asItStands, tokens, stream)) return undefined;
  const possible = others.filter(({ score }) => score >= best.score - POSSIBLE);
  const rowOf = (plan: Plan): number => tokens.first[plan.cuts[0]?.from ?? tokens.length]! / tokens.width;
  const rival = possible.find((plan) => plan.score >= best.score - CLOSE && Math.abs(rowOf(plan) - rowOf(best)) > 3);
  return {
    tokens,
    cuts: best.cuts,
    score: best.score,
    doubtFrom: Math.min(...[best, ...possible].map(startOf)),
    rival,
  };
}
