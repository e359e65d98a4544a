import { type CodeBook, codeWidth } from "../../../../formats/garmin/lzw/code-book.js";
import { codeAt } from "../../../../formats/garmin/lzw/expand.js";

/**
 * Counts the bytes that a stretch would make with one of its bytes changed. It starts at that byte and keeps no strings,
 * so it turns most corrections down far sooner than a full trial.
 */
export class YieldCounter {
  /** Codes looked at so far. */
  work = 0;
  private readonly codes: Int32Array;
  /** The first bit of each code, and the bytes made before it. */
  private readonly bits: Int32Array;
  private readonly madeBefore: Int32Array;
  private readonly lengths: Int32Array;
  private count = 0;
  /** The codes that have bits in the byte that changes. */
  private first = 0;
  private end = 0;

  constructor(
    private readonly book: CodeBook,
    firstBit: number,
    codesInStretch: number,
  ) {
    this.codes = new Int32Array(codesInStretch);
    this.bits = new Int32Array(codesInStretch + 1).fill(firstBit);
    this.madeBefore = new Int32Array(codesInStretch + 1);
    this.lengths = new Int32Array(2 ** book.maxWidth + 1).fill(1);
    for (let index = 0; index < codesInStretch; index++)
      this.bits[index + 1] = this.bits[index]! + codeWidth(book, index);
  }

  /** Prepares for stretches that differ from `bytes` only at `at`. */
  focus(bytes: Uint8Array, at: number): void {
    const { bits } = this;
    [this.count, this.first, this.end] = [0, 0, 0];
    for (let index = 0; index < this.codes.length && bits[index + 1]! <= bytes.length * 8; index++) {
      this.read(bytes, index);
      this.count++;
      if (bits[index + 1]! <= at * 8) this.first++;
      if (bits[index]! < (at + 1) * 8) this.end++;
    }
    this.countFrom(0);
  }

  /** The bytes made up to the end code or the next reset; -1 if a code is illegal. */
  yieldOf(bytes: Uint8Array): number {
    for (let index = this.first; index < this.end; index++) this.read(bytes, index);
    return this.countFrom(this.first);
  }

  private read(bytes: Uint8Array, index: number): void {
    this.codes[index] = codeAt(bytes, this.bits[index]!, this.bits[index + 1]! - this.bits[index]!);
  }

  private countFrom(first: number): number {
    const { codes, lengths, madeBefore, count } = this;
    const endCode = this.book.byteMap.length;
    let made = madeBefore[first]!;
    let index = first;
    for (; index < count && codes[index] !== endCode && codes[index]! <= endCode + index; index++) {
      const length = lengths[codes[index]!]!;
      lengths[endCode + index + 1] = length + 1;
      made += length;
      madeBefore[index + 1] = made;
    }
    this.work += index - first + 4;
    return index < count && codes[index] !== endCode ? -1 : made;
  }
}
