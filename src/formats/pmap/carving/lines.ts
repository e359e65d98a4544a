// Colour lines among other bytes. The format's own scanner takes its input for one file, and reads on past the end.
import { Char, isDigit, isLineBreak, skipSpaces } from "../characters.js";
import { COLOR_LENGTH, colorAt, integerEnd, integerValue } from "../scan/text-items.js";

/** Enough to tell whether positions cover a whole picture once, as PyPalette's do. */
export class Coverage {
  count = 0;
  /** The last position's row is left out of the sums, since foreign digits may be glued to it. */
  lastRow = 0;
  hasOrigin = false;
  private width = 0;
  private height = 0;
  private rowSum = 0;

  add(x: number, y: number): void {
    this.width = Math.max(this.width, x + 1);
    this.height = Math.max(this.height, this.lastRow + 1);
    this.rowSum += this.lastRow;
    this.lastRow = y;
    this.hasOrigin ||= x === 0 && y === 0;
    this.count++;
  }

  get earlierRows(): number {
    return this.height;
  }

  get longerSide(): number {
    return Math.max(this.width, this.height);
  }

  isWholeWith(lastRow: number): boolean {
    const height = Math.max(this.height, lastRow + 1);
    return this.count === this.width * height && (this.rowSum + lastRow) * 2 === this.count * (height - 1);
  }
}

export interface Pairs {
  count: number;
  /** The end of the last pair; where reading started, if there is none. */
  end: number;
}

export function readPairs(bytes: Uint8Array, from: number, most: number, coverage?: Coverage): Pairs {
  let end = from;
  let count = 0;
  for (; count < most && bytes[end] === Char.space; count++) {
    let start = end + 1;
    while (bytes[start] === Char.space) start++;
    const middle = integerEnd(bytes, start, bytes.length);
    if (middle === start || bytes[middle] !== Char.semicolon) break;
    const to = integerEnd(bytes, middle + 1, bytes.length);
    if (to === middle + 1) break;
    coverage?.add(integerValue(bytes, start, middle), integerValue(bytes, middle + 1, to));
    end = to;
  }
  return { count, end };
}

export interface LineHead {
  color: number;
  /** The pixel count that the line states, and where that number ends. */
  stated: number;
  end: number;
}

/** The head of the colour line after the line break at `from`, if there is one. */
export function lineAfter(bytes: Uint8Array, from: number): LineHead | undefined {
  const start = skipSpaces(bytes, from, bytes.length);
  const color = colorAt(bytes, start, bytes.length);
  const number = start + COLOR_LENGTH + 1;
  if (color < 0 || start === from || !isLineBreak(bytes[start - 1]!) || !isDigit(bytes[number] ?? 0)) return undefined;
  const end = integerEnd(bytes, number, bytes.length);
  return { color, stated: integerValue(bytes, number, end), end };
}

/** Whether a line's first position is 0;0, with which PyPalette starts every map. */
export function startsAtOrigin(bytes: Uint8Array, { end }: LineHead): boolean {
  return bytes[end + 1] === Char.zero && bytes[end + 2] === Char.semicolon && bytes[end + 3] === Char.zero;
}

export interface LinesAhead {
  /** How many colour lines follow before another map must have started, and where they end. */
  count: number;
  end: number;
  /** How many of them come before a line at 0;0, which may start a map or belong to one in another order. */
  beforeOrigin?: number;
}

export function linesAfter(bytes: Uint8Array, from: number, most: number): LinesAhead {
  const colors = new Set<number>();
  let end = from;
  let beforeOrigin: number | undefined;
  for (let line = lineAfter(bytes, end); line && colors.size < most; line = lineAfter(bytes, end)) {
    const isAtOrigin = startsAtOrigin(bytes, line);
    if (colors.has(line.color) || (isAtOrigin && beforeOrigin !== undefined)) break;
    if (isAtOrigin) beforeOrigin = colors.size;
    colors.add(line.color);
    end = readPairs(bytes, line.end, Number.POSITIVE_INFINITY).end;
  }
  return { count: colors.size, end, beforeOrigin };
}
