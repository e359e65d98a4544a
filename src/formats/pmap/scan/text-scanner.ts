import { Char, isLineBreak, skipSpaces, wordEnd } from "../characters.js";
import { textFindings } from "../findings.js";
import type { MapText } from "../map-text.js";
import { Scan, type ScanOptions } from "./scan.js";
import { Counts } from "./text-counts.js";
import { TextDamage } from "./text-damage.js";
import { Habits } from "./text-habits.js";
import {
  COLOR_LENGTH,
  colorAt,
  endsWord,
  integerEnd,
  integerValue,
  isOddlySpelt,
  pairMiddle,
  readPlainPairs,
} from "./text-items.js";

const SHORTEST_PAIR = " 0;0".length;

/** Reads the text form word by word. Each method takes the index of a word and gives the index after what it read. */
class TextScanner {
  private readonly bytes: Uint8Array;
  private readonly end: number;
  private readonly counts: Counts;
  private readonly habits: Habits;
  private readonly damage: TextDamage;

  constructor(private readonly scan: Scan) {
    this.bytes = scan.bytes;
    this.end = scan.end;
    this.counts = new Counts(scan);
    this.habits = new Habits(scan.faults);
    this.damage = new TextDamage(scan, this.counts);
  }

  run(): void {
    const { bytes, end, scan } = this;
    let startsLine = true;
    for (let at = scan.start; at < end; ) {
      const after = this.word(at, startsLine);
      at = skipSpaces(bytes, after, end);
      // Damage is skipped up to the next sound word, and excuses a missing line break before it.
      startsLine = at === after ? bytes[at] === Char.hash : this.habits.noteGap(bytes, after, at);
    }
    if (!this.counts.hasHeader) this.damage.unfinished ??= "what precedes the colour count";
    this.counts.finish(this.damage.unfinished);
  }

  private word(at: number, startsLine: boolean): number {
    const { bytes, end } = this;
    const rgb = colorAt(bytes, at, end);
    if (rgb >= 0 && !this.damage.isColorInComment(at)) {
      if (!startsLine) this.habits.note("joined", at, at + COLOR_LENGTH);
      return this.colorLine(rgb, at);
    }
    const middle = pairMiddle(bytes, at, end);
    if (middle >= 0) return this.pair(at, middle, startsLine);
    if (startsLine && !this.counts.hasHeader && this.damage.isColorCount(at)) return this.colorCount(at);
    return this.damage.skip(at, startsLine);
  }

  private integer(from: number, to: number): number {
    if (isOddlySpelt(this.bytes, from, to)) this.habits.note("spelling", from, to);
    return integerValue(this.bytes, from, to);
  }

  private colorCount(from: number): number {
    const to = wordEnd(this.bytes, from, this.end);
    const colors = this.integer(from, to);
    this.scan.mark("color_count", from, colors);
    if (colors > 0) this.counts.setHeader(colors, from, to);
    else this.damage.invalidColorCount(from, to);
    return to;
  }

  private colorLine(rgb: number, from: number): number {
    const { scan, counts } = this;
    if (!counts.hasHeader) {
      const message = "the map starts with a colour; the line with the number of colours is missing";
      scan.faults.add(textFindings.invalidColorCount, from, from, () => message);
    }
    counts.startLine();
    scan.list.addEntry(rgb * 256 + 255, from);
    scan.noteHexDigits(from + 1, from + COLOR_LENGTH);
    scan.mark("color", from);
    return this.pixelCount(from + COLOR_LENGTH);
  }

  private pixelCount(colorEnd: number): number {
    const { bytes, end, scan } = this;
    const from = skipSpaces(bytes, colorEnd, end);
    const to = integerEnd(bytes, from, end);
    if (to === from || bytes[from] === Char.minus || !endsWord(bytes, to, end)) {
      return this.damage.invalidPixelCount(colorEnd);
    }
    if (this.habits.noteGap(bytes, colorEnd, from)) this.habits.note("wrapped", colorEnd, from);
    const count = this.integer(from, to);
    this.counts.declare(count, from, to);
    scan.mark("pixel_count", from, count);
    if (to < end && !isLineBreak(bytes[to]!)) scan.mark("positions", to + 1);
    return readPlainPairs(bytes, to, end, scan.list);
  }

  private pair(from: number, middle: number, startsLine: boolean): number {
    const { bytes, end, scan } = this;
    if (scan.list.entries === 0) {
      this.damage.invalidColor(from, from);
      this.counts.linesInDoubt = true;
    } else if (startsLine) this.habits.note("wrapped", from, from);
    const to = integerEnd(bytes, middle + 1, end);
    const isTaken = scan.addPosition(this.integer(from, middle), this.integer(middle + 1, to), from, to);
    if (!isTaken) this.counts.skipPosition();
    scan.endsInPosition = isTaken && to === scan.paddingStart;
    return readPlainPairs(bytes, to, end, scan.list);
  }
}

export function scanText(text: MapText, options: ScanOptions): Scan {
  const scan = new Scan(text, SHORTEST_PAIR, options);
  new TextScanner(scan).run();
  return scan.finish();
}
