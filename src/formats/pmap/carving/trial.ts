import type { Trial } from "../../../core/carving.js";
import { plural } from "../../../core/wording.js";
import { Char, latin1 } from "../characters.js";
import { COLOR_LENGTH } from "../scan/text-items.js";
import { countsBefore, endOfSparsePicture, endOfWholePicture, withByteOrderMark, withFinalBreak } from "./edges.js";
import { Coverage, type LineHead, lineAfter, linesAfter, readPairs, startsAtOrigin } from "./lines.js";

const ALL = Number.POSITIVE_INFINITY;
/** More bytes may change how so many at the end are read. */
const UNSETTLED = 32;
/** The longest stretch of foreign bytes after which a damaged map is looked for again: a sector, and a bit. */
const LONGEST_HOLE = 4200;
/** Keeps a chain of maps linear, where nothing says that the next one has started. */
const MOST_LINES_AHEAD = 64;
/** Of a damaged map, more digits than this are not all taken for its colour count. */
const GREATEST_LIKELY_COUNT = 99_999;

export const firstLineEnd = (bytes: Uint8Array, at: number): number =>
  bytes[at] === Char.lf && bytes[at - 1] === Char.cr ? at - 1 : at;

/** Reads colour lines until their number is one that the digits before the first can be read as. */
class MapWalk {
  private readonly counts: Map<number, number>;
  private readonly lineBreak: Uint8Array;
  private readonly coverage = new Coverage();
  private lines = 0;
  private end: number;
  /** The furthest byte that a decision rested on. */
  private seen = 0;
  private lastLineIsFull = false;
  private hasLowerCase = false;
  private fault: string | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    at: number,
  ) {
    this.end = firstLineEnd(bytes, at);
    this.counts = countsBefore(bytes, this.end);
    this.lineBreak = bytes.subarray(this.end, at + 1);
  }

  run(): Trial {
    for (let line = lineAfter(this.bytes, this.end); line; ) {
      const isFull = this.readLine(line);
      const isLast = isFull && this.counts.has(this.lines);
      const whole = isLast ? endOfWholePicture(this.bytes, this.end, this.coverage) : undefined;
      if (whole !== undefined && (whole < this.end || !lineAfter(this.bytes, whole))) return this.finish(whole, true);
      const extra = readPairs(this.bytes, this.end, ALL, this.coverage);
      this.end = extra.end;
      if (!isFull || extra.count > 0)
        this.fault ??= `colour line ${this.lines} does not have the pixels that it counts`;
      line = lineAfter(this.bytes, this.end);
      if (isLast && !line) return this.finish(endOfSparsePicture(this.bytes, this.end, this.coverage), false);
      const nextMap = line && this.nextMapStart(line, !isFull || (isLast && this.lines === this.greatestCount));
      if (nextMap !== undefined) {
        if (isLast && this.bytes[nextMap - 1] !== Char.semicolon) return this.finish(nextMap, false);
        this.end = nextMap;
        break;
      }
      line ??= this.lineAfterHole();
    }
    return this.finishDamaged();
  }

  private get greatestCount(): number {
    return Math.max(...this.counts.keys());
  }

  /** Tells whether the line has as many positions as it counts. */
  private readLine(line: LineHead): boolean {
    const digits = this.bytes.lastIndexOf(Char.hash, line.end) + 1;
    this.hasLowerCase ||= /[a-f]/.test(latin1(this.bytes, digits, digits + COLOR_LENGTH - 1));
    const pairs = readPairs(this.bytes, line.end, line.stated, this.coverage);
    this.lines++;
    this.end = pairs.end;
    this.lastLineIsFull = pairs.count === line.stated;
    return this.lastLineIsFull;
  }

  /** Where the last number turns into the colour count of a map that follows directly, if it does. */
  private nextMapStart(line: LineHead, mayEnd: boolean): number | undefined {
    // A map in another order may come to 0;0 only now; its count then says that this is no new start.
    const isAtOrigin = startsAtOrigin(this.bytes, line);
    const startsAnew = isAtOrigin && (this.coverage.hasOrigin || mayEnd);
    if (!isAtOrigin && !mayEnd) return undefined;
    const ahead = linesAfter(this.bytes, this.end, isAtOrigin ? ALL : MOST_LINES_AHEAD);
    this.seen = Math.max(this.seen, ahead.end);
    const mayBeOwnRest = (!isAtOrigin && ahead.count === MOST_LINES_AHEAD) || this.counts.has(this.lines + ahead.count);
    const readings = countsBefore(this.bytes, this.end);
    const start = readings.get(ahead.count) ?? readings.get(ahead.beforeOrigin ?? 0);
    if (startsAnew || start === undefined) return start;
    const takesWholeRow = this.lastLineIsFull && this.bytes[start - 1] === Char.semicolon;
    return mayBeOwnRest || takesWholeRow ? undefined : start;
  }

  /** Reads past bytes that are no part of a map, to where its positions or its lines go on. */
  private lineAfterHole(): LineHead | undefined {
    const { bytes } = this;
    for (let at = this.end; at < Math.min(bytes.length, this.end + LONGEST_HOLE); at++) {
      if (bytes[at - 1] === Char.space && bytes[at] === Char.space) continue;
      const line = bytes[at + 1] === Char.hash ? lineAfter(bytes, at) : undefined;
      const pairs = readPairs(bytes, line?.end ?? at, ALL);
      if (pairs.count === 0 || (pairs.count === 1 && !line && !lineAfter(bytes, pairs.end))) continue;
      this.fault ??= `foreign bytes follow colour line ${this.lines}`;
      if (line) return line;
      this.end = pairs.end;
      const next = lineAfter(bytes, this.end);
      if (next) return next;
      at = this.end;
    }
    this.seen = Math.max(this.seen, this.end + LONGEST_HOLE);
    return undefined;
  }

  private finish(end: number, isWhole: boolean): Trial {
    const last = withFinalBreak(this.bytes, end, this.lineBreak, isWhole && !this.hasLowerCase);
    return this.result(this.counts.get(this.lines)!, last, this.fault);
  }

  private finishDamaged(): Trial {
    const readings = [...this.counts];
    const likely = readings.findLast(([count]) => count <= GREATEST_LIKELY_COUNT) ?? readings[0]!;
    const [count, start] = readings.find(([lines]) => lines === this.lines && this.lastLineIsFull) ?? likely;
    const fault = this.fault ?? `the first line counts ${plural(count, "colour")}, but there are ${this.lines}`;
    return this.result(start, Math.max(this.end, start + 1), fault);
  }

  private result(start: number, end: number, fault: string | undefined): Trial {
    const ranOut = Math.max(this.seen, this.end) + UNSETTLED > this.bytes.length;
    return { start: withByteOrderMark(this.bytes, start), end, ranOut, fault };
  }
}

export const trial = (bytes: Uint8Array, at: number): Trial => new MapWalk(bytes, at).run();
