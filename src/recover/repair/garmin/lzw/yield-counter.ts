import { type CodeBook, codeWidth } from "../../../../formats/garmin/lzw/code-book.js";
import { codeAt } from "../../../../formats/garmin/lzw/expand.js";

/**
 * Counts the bytes that a stretch would make with one of its bytes changed. The count is linear in the lengths of the
 * codes in that byte, so after one pass over the stretch each of the byte's values takes only a few steps.
 */
export class YieldCounter {
  /** Codes looked at so far. */
  work = 0;
  private readonly codes: Int32Array;
  /** The first bit of each code, and the bytes made before it. */
  private readonly bits: Int32Array;
  private readonly madeBefore: Int32Array;
  /** By code: the length of its string, and how often the later codes spell that string out. */
  private readonly lengths: Int32Array;
  private readonly uses: Int32Array;
  private readonly endCode: number;
  /** The codes that have bits in the byte that changes. */
  private first = 0;
  private end = 0;
  /** What the later codes would make if those made nothing; -1 if one is illegal. */
  private rest = 0;

  constructor(book: CodeBook, firstBit: number, codesInStretch: number) {
    this.endCode = book.byteMap.length;
    this.codes = new Int32Array(codesInStretch);
    this.bits = new Int32Array(codesInStretch + 1).fill(firstBit);
    this.madeBefore = new Int32Array(codesInStretch + 1);
    this.lengths = new Int32Array(2 ** book.maxWidth + 1).fill(1);
    this.uses = new Int32Array(2 ** book.maxWidth + 1);
    for (let index = 0; index < codesInStretch; index++)
      this.bits[index + 1] = this.bits[index]! + codeWidth(book, index);
  }

  /** Prepares for stretches that differ from `bytes` only at `at`. */
  focus(bytes: Uint8Array, at: number): void {
    const { bits, codes, lengths, madeBefore, uses, endCode } = this;
    let index = 0;
    this.first = this.end = 0;
    for (; index < codes.length && bits[index + 1]! <= bytes.length * 8; index++) {
      const code = this.read(bytes, index);
      const isBefore = bits[index + 1]! <= at * 8;
      const isAfter = bits[index]! >= (at + 1) * 8;
      if (isBefore) this.first++;
      if (!isAfter) this.end++;
      else if (code === endCode || code > endCode + index) break;
      const length = isBefore || isAfter ? lengths[code]! : 0;
      lengths[endCode + index + 1] = length + 1;
      madeBefore[index + 1] = madeBefore[index]! + length;
    }
    const isIllegal = index < codes.length && bits[index + 1]! <= bytes.length * 8 && codes[index] !== endCode;
    this.rest = isIllegal ? -1 : madeBefore[index]! - madeBefore[this.end]!;
    this.work += index + 256;
    uses.fill(0);
    while (--index >= this.end) uses[codes[index]!]! += 1 + uses[endCode + index + 1]!;
  }

  /** For each byte of a sound stretch, the bytes made by the codes that end before it. */
  madeBeforeEachByte(bytes: Uint8Array): number[] {
    this.focus(bytes, bytes.length);
    let index = 0;
    return Array.from(bytes, (_, at) => {
      while (index < this.first && this.bits[index + 1]! <= at * 8) index++;
      return this.madeBefore[index]!;
    });
  }

  /** The bytes made up to the end code or the next reset; -1 if a code is illegal. */
  yieldOf(bytes: Uint8Array): number {
    const { lengths, uses, endCode, rest } = this;
    let made = this.madeBefore[this.first]!;
    let reused = 0;
    for (let index = this.first; index < this.end; index++) {
      const code = this.read(bytes, index);
      if (code === endCode) return made;
      if (code > endCode + index) return -1;
      const length = lengths[code]!;
      lengths[endCode + index + 1] = length + 1;
      made += length;
      reused += length * uses[endCode + index + 1]!;
    }
    return rest < 0 ? -1 : made + reused + rest;
  }

  private read(bytes: Uint8Array, index: number): number {
    this.codes[index] = codeAt(bytes, this.bits[index]!, this.bits[index + 1]! - this.bits[index]!);
    return this.codes[index]!;
  }
}
