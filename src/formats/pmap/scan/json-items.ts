import { Char, isDigit, latin1, skipSpaces } from "../characters.js";
import { MAX_SHORT_COORDINATE, type PositionList } from "../position-list.js";

const LANDMARK_REACH = 80;
const LANDMARKS = { entry: /^"\d+"\s*:\s*\{/, hex: /^"hex"\s*:\s*"/, position: /^\{\s*"[xy]"\s*:/ } as const;

export type Landmark = keyof typeof LANDMARKS;

/** The next place from which a damaged map can be read again. */
export function nextLandmark(bytes: Uint8Array, from: number, end: number): { at: number; kind?: Landmark } {
  for (let at = from; at < end; at++) {
    const next = bytes[at + 1]!;
    let kind: Landmark;
    if (bytes[at] === Char.openObject) kind = "position";
    else if (bytes[at] === Char.quote && (isDigit(next) || next === 0x68)) kind = isDigit(next) ? "entry" : "hex";
    else continue;
    if (kind === "position" && bytes[skipSpaces(bytes, at + 1, end)] !== Char.quote) continue;
    if (LANDMARKS[kind].test(latin1(bytes, at, Math.min(end, at + LANDMARK_REACH)))) return { at, kind };
  }
  return { at: end };
}

/** Set by `readCoordinate`, which would otherwise have to make an object for each number. */
let coordinate = 0;

/** Reads `"x": 12` for the given letter and gives the index of the token after it, or -1 for anything else. */
function readCoordinate(bytes: Uint8Array, from: number, end: number, letter: number): number {
  let at = skipSpaces(bytes, from, end);
  if (at + 5 >= end || bytes[at] !== 0x22 || bytes[at + 1] !== letter || bytes[at + 2] !== 0x22) return -1;
  if (bytes[at + 3] !== 0x3a) return -1;
  at = skipSpaces(bytes, at + 4, end);
  if (at >= end || !isDigit(bytes[at]!)) return -1;
  let value = bytes[at++]! - 0x30;
  while (value !== 0 && value <= MAX_SHORT_COORDINATE && at < end && isDigit(bytes[at]!)) {
    value = value * 10 + bytes[at++]! - 0x30;
  }
  coordinate = value;
  at = skipSpaces(bytes, at, end);
  return at < end && value <= MAX_SHORT_COORDINATE ? at : -1;
}

/**
 * Reads on while positions are plain: x and y, short numbers, and a comma between them. Gives the index after the
 * last one, or `from`. Nearly all of a map goes through this loop; the rest is left to the careful path.
 */
export function readPlainPositions(bytes: Uint8Array, from: number, end: number, list: PositionList): number {
  let done = from;
  for (let start = from; start < end && bytes[start] === 0x7b; start = skipSpaces(bytes, done + 1, end)) {
    let comma = readCoordinate(bytes, start + 1, end, 0x78);
    const isXFirst = comma >= 0;
    if (!isXFirst) comma = readCoordinate(bytes, start + 1, end, 0x79);
    if (comma < 0 || bytes[comma] !== 0x2c) break;
    const first = coordinate;
    const close = readCoordinate(bytes, comma + 1, end, isXFirst ? 0x79 : 0x78);
    if (close < 0 || bytes[close] !== 0x7d) break;
    done = close + 1;
    list.add(isXFirst ? first : coordinate, isXFirst ? coordinate : first, start, done);
    if (done >= end || bytes[done] !== 0x2c) break;
  }
  return done;
}
