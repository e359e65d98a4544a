import { grouped, plural } from "../../../core/wording.js";
import { Char, isSpace, skipSpaces, trimEnd } from "../characters.js";
import { Faults } from "../faults.js";
import { pmapFindings } from "../findings.js";
import type { MapText } from "../map-text.js";
import { MAX_COORDINATE, PositionList } from "../position-list.js";
import { Outline } from "./outline.js";

export interface ScanOptions {
  maxFindings: number;
  /** Keep the place of every entry and position. */
  traced?: boolean;
  outlined?: boolean;
}

function paddingStart(bytes: Uint8Array): number {
  let start = bytes.length;
  for (let at = start - 1; at >= 0; at--) {
    if (bytes[at] === 0 || bytes[at] === Char.endOfFile) start = at;
    else if (!isSpace(bytes[at]!)) break;
  }
  return start;
}

/** What scanning a map of either form gathers. Indices count characters of `text`. */
export class Scan {
  readonly bytes: Uint8Array;
  readonly list: PositionList;
  readonly faults: Faults;
  readonly outline?: Outline;
  /** The map without the white space around it. */
  readonly start: number;
  readonly end: number;
  readonly paddingStart: number;
  /** Where the first colour with a letter in it starts, which tells the case of the hex digits. */
  lettersAt = -1;
  /** The text ends with a position's last digit, so more digits may have been cut off. */
  endsInPosition = false;
  /** How many entries the map says it has: the colour count, or the last key of JSON that is not cut. */
  announcedEntries?: number;

  constructor(
    readonly text: MapText,
    shortestPosition: number,
    { maxFindings, traced = false, outlined = false }: ScanOptions,
  ) {
    this.bytes = text.bytes;
    this.paddingStart = paddingStart(this.bytes);
    this.start = skipSpaces(this.bytes, 0, this.paddingStart);
    this.end = trimEnd(this.bytes, this.start, this.paddingStart);
    this.list = new PositionList(Math.ceil((this.end + 1) / shortestPosition), traced);
    this.faults = new Faults(maxFindings);
    if (outlined) this.outline = new Outline();
  }

  get isCut(): boolean {
    return this.faults.countOf(pmapFindings.truncated) > 0;
  }

  /** Notes where a part of the last entry starts. */
  mark(name: Parameters<Outline["mark"]>[0], start: number, value?: number): void {
    this.outline?.mark(name, start, this.list.entries - 1, value);
  }

  noteHexDigits(from: number, to: number): void {
    for (let at = from; this.lettersAt < 0 && at < to; at++) if (this.bytes[at]! > 0x40) this.lettersAt = at;
  }

  /** Takes a position if it lies in the picture. */
  addPosition(x: number, y: number, from: number, to: number): boolean {
    if (x >= 0 && y >= 0 && x <= MAX_COORDINATE && y <= MAX_COORDINATE) {
      this.list.add(x, y, from, to);
      return true;
    }
    const negative = x < 0 || y < 0;
    this.faults.add(negative ? pmapFindings.negativePosition : pmapFindings.hugePosition, from, to, () => {
      const reason = negative ? "the picture starts at 0;0" : `no coordinate may pass ${grouped(MAX_COORDINATE)}`;
      return `the position ${x};${y} is not painted: ${reason}`;
    });
    return false;
  }

  comment(from: number, to: number): void {
    const what = this.list.entries === 0 ? "title or comment" : "comment";
    this.mark("comment", from);
    if (this.faults.extendLast(trimEnd(this.bytes, 0, from), to)) return;
    this.faults.add(pmapFindings.comment, from, to, () => {
      return `the ${what} ${this.text.quote(from, to)} is not allowed in a map; it is skipped`;
    });
  }

  foreignData(from: number, to: number): void {
    this.mark("unreadable", from);
    this.faults.add(pmapFindings.foreignData, from, to, () => {
      const size = plural(this.text.offsetOf(to) - this.text.offsetOf(from), "byte");
      return `a stretch of ${size} holds binary data instead of text; any pixels listed there are missing`;
    });
  }

  cut(message: string): void {
    if (!this.isCut) this.faults.add(pmapFindings.truncated, this.paddingStart, this.paddingStart, () => message);
  }

  /** Checks what surrounds the map. */
  finish(): this {
    const { bytes, text, paddingStart } = this;
    if (text.endsInsideCharacter && paddingStart === bytes.length) this.cut("the file ends inside a character");
    if (paddingStart < bytes.length) {
      this.outline?.mark("padding", paddingStart, -1);
      const message = `${plural(text.span(paddingStart, bytes.length).length, "byte")} of padding after the map`;
      if (!this.isCut) this.faults.add(pmapFindings.padding, paddingStart, bytes.length, () => message);
    }
    return this;
  }
}
