import { type CodeBook, codesPerStretch, codeWidth } from "../../../../formats/garmin/lzw/code-book.js";
import { codeAt, expandLzw, lzwBuffer, outputOf } from "../../../../formats/garmin/lzw/expand.js";

/** What the codes from one dictionary reset on are like. */
export interface Trial {
  /** `whole` reaches the next reset; `unsound` stops at a code that is illegal, or that a greedy writer never makes. */
  outcome: "whole" | "end-code" | "no-more-bits" | "unsound";
  /** The codes before the one at which it stopped, the bytes that they make, and the bit after them. */
  count: number;
  made: number;
  bit: number;
}

/** Judges stretches of codes by the lengths and first bytes of their strings, without expanding them. */
export class StretchJudge {
  readonly codes: number;
  /** The length of a whole stretch. */
  readonly bits: number;
  /** Codes looked at so far, for searches to bound their work. */
  work = 0;
  /** Off for a stream whose writer is seen not to be greedy. */
  isGreedy = true;
  private lastCode = 0;
  private readonly lengths: Int32Array;
  /** For each string: the code of its first byte and of its last, its latest extension, and its next sibling. */
  private readonly firsts: Uint16Array;
  private readonly lasts: Uint16Array;
  private readonly children: Uint16Array;
  private readonly siblings: Uint16Array;

  constructor(readonly book: CodeBook) {
    this.codes = codesPerStretch(book);
    this.bits = this.bitsOf(this.codes);
    const size = 2 ** book.maxWidth;
    this.lengths = new Int32Array(size).fill(1);
    this.firsts = new Uint16Array(size).map((_, code) => code);
    this.lasts = new Uint16Array(size);
    this.children = new Uint16Array(size);
    this.siblings = new Uint16Array(size);
  }

  /** The length of the first `count` codes of a stretch. */
  bitsOf(count: number): number {
    let bits = 0;
    for (let index = 0; index < count; index++) bits += codeWidth(this.book, index);
    return bits;
  }

  /** With `isLenient`, an unsound code is taken for one byte, which gives a fair estimate of a damaged stretch's yield. */
  try(stream: Uint8Array, firstBit: number, isLenient = false): Trial {
    const { lengths, firsts, children } = this;
    const endCode = this.book.byteMap.length;
    children.fill(0, 0, endCode);
    let outcome: Trial["outcome"] = "whole";
    let [count, made, bit, previous] = [0, 0, firstBit, -1];
    for (; count < this.codes; count++) {
      const width = codeWidth(this.book, count);
      let code = codeAt(stream, bit, width);
      const newest = endCode + count;
      if (bit + width > stream.length * 8) outcome = "no-more-bits";
      else if (isLenient && (code > newest || code === endCode)) code = 0;
      else if (code === endCode) outcome = "end-code";
      else if (code > newest) outcome = "unsound";
      if (outcome !== "whole") break;
      if (previous >= 0) {
        lengths[newest] = lengths[previous]! + 1;
        firsts[newest] = firsts[previous]!;
        if (!this.define(newest, previous, firsts[code]!) && this.isGreedy && !isLenient) {
          outcome = "unsound";
          break;
        }
      }
      made += lengths[code]!;
      bit += width;
      previous = code;
    }
    this.work += count + 4;
    this.lastCode = previous;
    return { outcome, count, made, bit };
  }

  /** After a whole stretch was tried: the codes that cannot start the next, since a greedy writer had a longer string. */
  barredStarts(): number[] {
    const barred: number[] = [];
    if (!this.isGreedy) return barred;
    for (let child = this.children[this.lastCode]!; child !== 0; child = this.siblings[child]!)
      barred.push(this.lasts[child]!);
    return barred;
  }

  /** Whether a trial stopped at an end code that only the spare bits of a byte can follow before `endBit`. */
  endsAt({ outcome, bit }: Trial, endBit: number): boolean {
    return outcome === "end-code" && bit < endBit && bit + this.book.maxWidth + 8 > endBit;
  }

  firstCode(stream: Uint8Array, firstBit: number): number {
    return codeAt(stream, firstBit, codeWidth(this.book, 0));
  }

  /** The bytes of the sound codes between two bits, up to `most`. */
  expand(stream: Uint8Array, firstBit: number, endBit: number, most: number): Uint8Array {
    const { made } = expandLzw(stream, this.book, { total: most, firstBit, endBit });
    return this.expandCounted(stream, firstBit, endBit, Math.min(made, most));
  }

  /** The same, for codes that are known to make `length` bytes. */
  expandCounted(stream: Uint8Array, firstBit: number, endBit: number, length: number): Uint8Array {
    const buffer = lzwBuffer(length);
    expandLzw(stream, this.book, { total: length, firstBit, endBit, buffer });
    return outputOf(buffer);
  }

  /** False if the string was there already, in which case a greedy writer would have used it. */
  private define(code: number, prefix: number, last: number): boolean {
    const { lasts, children, siblings } = this;
    children[code] = 0;
    for (let child = children[prefix]!; child !== 0; child = siblings[child]!) if (lasts[child] === last) return false;
    lasts[code] = last;
    siblings[code] = children[prefix]!;
    children[prefix] = code;
    return true;
  }
}
