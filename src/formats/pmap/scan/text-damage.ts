import { asciiBytes } from "../../../core/bytes.js";
import { plural } from "../../../core/wording.js";
import {
  Char,
  holdsBinary,
  isLineBreak,
  isSpace,
  latin1,
  lineEnd,
  skipSpaces,
  trimEnd,
  wordEnd,
} from "../characters.js";
import { pmapFindings, textFindings } from "../findings.js";
import { Doubt } from "../position-list.js";
import { lenientColor } from "./lenient-color.js";
import type { Scan } from "./scan.js";
import type { Counts } from "./text-counts.js";
import { COLOR_LENGTH, colorAt, nextSoundItem, pairMiddle } from "./text-items.js";

/** Enough of a line to tell what it was meant to be. */
const LINE_HEAD = 96;
const COMMENT_MARK = /^(#+(\s|$)|\/[/*]|;|--|%)/;
const COMMENT_STARTS = asciiBytes("#/-%");
const COLOR_COUNT = /^[+-]?\d+([ \t]*$|[ \t]+(#|\/\/))/;
/** A few words before a pair, or a would-be colour and a count. */
const BROKEN_HEAD = /^(\S+[ \t]+){1,3}?(?=-?\d+;-?\d+(\s|$))|^#\w{3,9}[ \t]+\d+(?=\s+[\d-]|\s*$)/;
const PROSE_AFTER_COLOR = /^\S+[ \t]+\p{L}{2,}([ \t]+\p{L}[^;]*)?$/u;

/** Works out what an unreadable word of the text form is, reports it, and finds the place to go on from. */
export class TextDamage {
  /** The item in which the text stops. */
  unfinished?: string;
  /** The next sound item, remembered so that a long stretch is searched only once. */
  private soundAt = -1;

  constructor(
    private readonly scan: Scan,
    private readonly counts: Counts,
  ) {}

  private head(from: number): string {
    const { bytes, end } = this.scan;
    return latin1(bytes, from, lineEnd(bytes, from, Math.min(end, from + LINE_HEAD)));
  }

  isColorCount(at: number): boolean {
    return COLOR_COUNT.test(this.head(at));
  }

  /** Such as "#FF0000 is the sky". */
  isColorInComment(at: number): boolean {
    const next = at + COLOR_LENGTH + 1;
    return next < this.scan.end && this.scan.bytes[next]! > 0x40 && PROSE_AFTER_COLOR.test(this.head(at));
  }

  skip(from: number, startsLine: boolean): number {
    const { bytes, end, paddingStart } = this.scan;
    if (this.startsBinary(from)) return this.binary(from);
    // Making a string of each of a million bad words would take seconds.
    const mayBeMore = startsLine || paddingStart - from <= LINE_HEAD || COMMENT_STARTS.includes(bytes[from]!);
    if (!mayBeMore) return this.invalidPositions(from);
    const head = this.head(from);
    const endsText = from + head.length === paddingStart;
    if (endsText && startsLine && this.counts.expectsMoreLines && /^#[0-9a-f]{0,5}$/i.test(head)) {
      this.unfinished = "a colour";
      return end;
    }
    if (endsText && !startsLine && !this.counts.lineIsFull && /^\d+;?$/.test(head)) {
      this.unfinished = "a position";
      return end;
    }
    if (startsLine) return this.oddLine(from, head);
    const isComment = this.counts.lineIsFull && (bytes[from] === Char.hash || COMMENT_MARK.test(head));
    return isComment && head[0] !== ";" ? this.comment(from) : this.invalidPositions(from);
  }

  private startsBinary(from: number): boolean {
    if (from < this.soundAt) return false;
    this.soundAt = nextSoundItem(this.scan.bytes, from, this.scan.end);
    return holdsBinary(this.scan.bytes, from, this.soundAt);
  }

  private binary(from: number): number {
    const { scan, soundAt } = this;
    scan.foreignData(from, trimEnd(scan.bytes, from, soundAt));
    this.counts.skipStretch();
    this.resume(soundAt);
    return soundAt;
  }

  /** Positions after damage get an entry of their own, since they may belong to a colour that was lost. */
  private resume(at: number): void {
    if (pairMiddle(this.scan.bytes, at, this.scan.end) < 0) return;
    this.scan.list.continueEntry(at);
    this.scan.mark("positions", at);
  }

  private comment(from: number): number {
    const { bytes, end } = this.scan;
    const to = trimEnd(bytes, from, lineEnd(bytes, from, end));
    this.scan.comment(from, to);
    return to;
  }

  private oddLine(from: number, head: string): number {
    const { bytes, end } = this.scan;
    if (!this.counts.lineIsFull && /^[\d;]+(\s|$)/.test(head)) return this.invalidPositions(from);
    const brokenHead = COMMENT_MARK.test(head) && !/^\S+ \d+ \d+;\d/.test(head) ? null : BROKEN_HEAD.exec(head);
    if (brokenHead) return this.brokenHead(from, brokenHead[0].trimEnd());
    if (this.counts.hasHeader) return this.comment(from);
    const to = lineEnd(bytes, from, end);
    if (colorAt(bytes, skipSpaces(bytes, to, end), end) < 0) return this.comment(from);
    this.scan.mark("color_count", from);
    this.invalidColorCount(from, to);
    return to;
  }

  private brokenHead(from: number, head: string): number {
    const [, word = head, count] = /^(\S+)[ \t]+(\d+)$/.exec(head) ?? [];
    if (!this.counts.hasHeader || count === undefined) this.counts.linesInDoubt = true;
    this.invalidColor(from, from + word.length);
    const to = from + head.length;
    if (count !== undefined) this.counts.declare(Number(count), to - count.length, to);
    this.scan.mark("positions", to);
    return to;
  }

  invalidColorCount(from: number, to: number): void {
    this.counts.hasHeader = true;
    this.scan.faults.add(textFindings.invalidColorCount, from, to, () => {
      return `the colour count is ${this.scan.text.quote(from, to)}, not an integer above 0`;
    });
  }

  invalidColor(from: number, to: number): void {
    const { scan } = this;
    const color = lenientColor(latin1(scan.bytes, from, to));
    this.counts.startLine();
    scan.list.addEntry(color ?? 0, from, color === undefined ? Doubt.colorLost : Doubt.none);
    scan.mark("color", from);
    scan.faults.add(pmapFindings.invalidColor, from, to, () => {
      const found = to > from ? `${scan.text.quote(from, to)} is not # and six hex digits` : "the line has no colour";
      return `${found}; ${color === undefined ? "its pixels are missing" : "its digits are used all the same"}`;
    });
  }

  invalidPixelCount(colorEnd: number): number {
    const { scan } = this;
    const { bytes, end } = scan;
    const from = skipSpaces(bytes, colorEnd, end);
    if (from === end && !bytes.subarray(end, scan.paddingStart).some(isLineBreak)) {
      this.unfinished = "a colour line, before its pixel count";
      return end;
    }
    const isMissing = from === end || colorAt(bytes, from, end) >= 0;
    if (!isMissing && pairMiddle(bytes, from, end) < 0 && this.startsBinary(from)) return this.binary(from);
    const to = isMissing || pairMiddle(bytes, from, end) >= 0 ? colorEnd : wordEnd(bytes, from, end);
    scan.mark(to > from ? "pixel_count" : "positions", from);
    if (to > from) scan.mark("positions", to);
    this.counts.linesInDoubt = true;
    scan.list.doubts[scan.list.entries - 1] = Doubt.miscounted;
    scan.faults.add(textFindings.invalidPixelCount, Math.min(from, to), to, () => {
      if (to < from || isMissing) return "the colour is not followed by its pixel count";
      return `the pixel count is ${scan.text.quote(from, to)}, not an integer of 0 or more`;
    });
    return to;
  }

  private invalidPositions(from: number): number {
    const { scan } = this;
    const { bytes } = scan;
    // A line break among the damage is part of it, if the line's positions go on afterwards.
    const goesOn = !this.counts.lineIsFull && pairMiddle(bytes, this.soundAt, scan.end) >= 0;
    const to = trimEnd(bytes, from, goesOn ? this.soundAt : lineEnd(bytes, from, this.soundAt));
    let words = 1;
    for (let at = from + 1; at < to; at++) if (isSpace(bytes[at - 1]!) && !isSpace(bytes[at]!)) words++;
    this.counts.skipWords(words);
    scan.mark("unreadable", from);
    scan.faults.add(pmapFindings.invalidPosition, from, to, () => {
      const effect = words === 1 ? "it is skipped" : `${plural(words, "word")} are skipped`;
      return `${scan.text.quote(from, to)} is not two integers around a semicolon; ${effect}`;
    });
    const next = skipSpaces(bytes, to, scan.end);
    this.resume(next);
    return next === this.soundAt ? next : to;
  }
}
