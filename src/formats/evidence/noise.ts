import { endOf, type Span } from "../../core/node.js";
import { plural } from "../../core/wording.js";
import type { Clue } from "./clue.js";
import { evidenceFindings } from "./findings.js";
import { nearestSector, SECTOR } from "./sectors.js";

/** The share of a stretch's bytes that must be strangers, and by how much it must pass the picture's own. */
const LEAST_SHARE = 0.6;
const LEAST_CONTRAST = 0.3;
/** How far the stretch's ends may lie from the boundaries; less when it runs to the end, and has only one to show. */
const SLACK = 12;
const SLACK_AT_END = 4;
const SHORTEST_AT_END = 128;

/** 1 for each byte that equals none of its neighbours to the left, above and below. */
function strangersOf(rows: Uint8Array, stride: number): Uint8Array {
  const strangers = new Uint8Array(rows.length);
  for (let at = 2; at < rows.length; at++) {
    const byte = rows[at];
    if (byte === rows[at - 1] || byte === rows[at - 2]) continue;
    const isLikeAbove = at >= stride && byte === rows[at - stride];
    if (!isLikeAbove && (at + stride >= rows.length || byte !== rows[at + stride])) strangers[at] = 1;
  }
  return strangers;
}

function sumOf(values: Uint8Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]!;
  return sum;
}

/** The stretch in which the values pass `level` by the most (Kadane's algorithm). */
function densestStretch(values: Uint8Array, level: number): Span {
  const best = { offset: 0, length: 0 };
  let bestScore = 0;
  for (let at = 0, start = 0, score = 0; at < values.length; at++) {
    score += values[at]! - level;
    if (score <= 0) {
      score = 0;
      start = at + 1;
    } else if (score > bestScore) {
      bestScore = score;
      best.offset = start;
      best.length = at + 1 - start;
    }
  }
  return best;
}

/** In plain rows: a stretch far rougher than the rest of the picture, whose ends fall on sector boundaries. */
export function noisySectors(file: Uint8Array, stream: Span, stride: number): Clue[] {
  if (stream.length < SECTOR + SHORTEST_AT_END) return [];
  const strangers = strangersOf(file.subarray(stream.offset, endOf(stream)), stride);
  const total = sumOf(strangers);
  const found = densestStretch(strangers, Math.max(LEAST_SHARE, (1 + total / stream.length) / 2));
  const [from, to] = [stream.offset + found.offset, stream.offset + endOf(found)];
  const isAtEnd = endOf(stream) - to <= SLACK;
  const [offset, end] = [nearestSector(from), isAtEnd ? endOf(stream) : nearestSector(to)];
  const fits = Math.abs(from - offset) <= (isAtEnd ? SLACK_AT_END : SLACK) && Math.abs(to - end) <= SLACK;
  if (!fits || offset < stream.offset || end - offset < SHORTEST_AT_END) return [];
  const inside = sumOf(strangers.subarray(found.offset, endOf(found)));
  const contrast = inside / found.length - (total - inside) / (stream.length - found.length);
  if (!(contrast >= LEAST_CONTRAST)) return [];
  const seen = `${plural(end - offset, "byte")} from a sector boundary on are noise, unlike the rest of the picture`;
  return [{ kind: evidenceFindings.foreignData, offset, length: end - offset, seen }];
}
