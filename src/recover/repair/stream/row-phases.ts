// Where packets never cross a row's end, each long packet rules out some of the places where rows could end.
import type { Evidence } from "./evidence.js";
import { HOLE, type Tokens } from "./tokens.js";

/** Tokens from `from` up to `to` that keep to their rows when moved by `shift`, or by whole rows more or less. */
export interface Segment {
  shift: number;
  from: number;
  to: number;
}

/** A segment must be this much more like a picture than like noise, in bits, or it is chance. */
const LEAST_WORTH = 60;
const MOST_SEGMENTS = 200;

export const modulo = (value: number, width: number): number => ((value % width) + width) % width;

function crosses(tokens: Tokens, token: number, shift: number): boolean {
  const column = (tokens.first[token]! + shift) % tokens.width;
  return tokens.kind[token] === HOLE || column + tokens.count(token) > tokens.width;
}

/** The longest segment with a given shift around the start of a token. */
export function segmentAt(tokens: Tokens, token: number, anyShift: number): Segment {
  const shift = modulo(anyShift, tokens.width);
  let [from, to] = [token, token];
  while (from > 0 && !crosses(tokens, from - 1, shift)) from--;
  while (to < tokens.length && !crosses(tokens, to, shift)) to++;
  return { shift, from, to };
}

/** The shift under which the tokens from `start` on keep to their rows the longest; `favourite` wins a tie at the end. */
function longestShift(tokens: Tokens, start: number, favourite: number): number {
  const { width, first } = tokens;
  const ruledOut = new Uint8Array(width);
  let left = width;
  for (let token = start; token < tokens.length && tokens.kind[token] !== HOLE; token++) {
    const inside = Math.min(width, tokens.count(token) - 1);
    for (let step = 1; step <= inside; step++) {
      const shift = width - 1 - ((first[token]! + step - 1) % width);
      if (ruledOut[shift]) continue;
      ruledOut[shift] = 1;
      if (--left === 0) return shift;
    }
  }
  return ruledOut[favourite] ? ruledOut.indexOf(0) : favourite;
}

/** Cuts the stream into the fewest segments, less those that only fit by chance. The first has no shift. */
export function findSegments({ tokens, excess }: Evidence, missing: number): Segment[] {
  const segments = [segmentAt(tokens, 0, 0)];
  const isChance = (before: Segment, segment: Segment, nextFrom: number): boolean => {
    const [from, to] = [Math.max(before.to, segment.from), Math.min(segment.to, nextFrom)];
    return tokens.first[to]! - tokens.first[from]! < tokens.width || excess[from]! - excess[to]! < LEAST_WORTH;
  };
  const dropChance = (nextFrom: number): void => {
    while (segments.length > 1 && isChance(segments.at(-2)!, segments.at(-1)!, nextFrom)) segments.pop();
  };
  for (let start = segments[0]!.to + 1; start < tokens.length && segments.length < MOST_SEGMENTS; ) {
    const segment = segmentAt(tokens, start, longestShift(tokens, start, modulo(missing, tokens.width)));
    dropChance(segment.from);
    segments.push(segment);
    start = segment.to + 1;
  }
  dropChance(segmentAt(tokens, tokens.length, missing).from);
  return segments;
}
