import type { Span } from "../../core/node.js";
import { Char, latin1 } from "./characters.js";
import { detectEncoding, ENCODINGS, type Encoding, narrow } from "./encodings.js";

const LONGEST_QUOTE = 40;

export interface Place {
  line: number;
  column: number;
}

/** A map's characters, one byte each, and the way back from an index into them to the file's own bytes. */
export class MapText {
  readonly bytes: Uint8Array;
  readonly encoding: Encoding;
  readonly markLength: number;
  private readonly unit: number;

  /** `source` starts at `base` in the file, unless it was inflated from the bytes at `packedIn`. */
  constructor(
    private readonly source: Uint8Array,
    readonly base = 0,
    readonly packedIn?: Span,
  ) {
    this.encoding = detectEncoding(source);
    this.bytes = narrow(source, this.encoding);
    const { unit, mark } = ENCODINGS[this.encoding.name];
    this.unit = unit;
    this.markLength = this.encoding.bom ? mark.length : 0;
  }

  get whole(): Span {
    return this.packedIn ?? { offset: this.base, length: this.source.length };
  }

  get endsInsideCharacter(): boolean {
    return this.source.length % this.unit !== 0;
  }

  /** The end of the text is the end of the file, also when that falls inside a character. */
  offsetOf(index: number): number {
    return this.base + (index < this.bytes.length ? this.markLength + index * this.unit : this.source.length);
  }

  span(from: number, to: number): Span {
    return this.packedIn ?? { offset: this.offsetOf(from), length: this.offsetOf(to) - this.offsetOf(from) };
  }

  /** The start of a stretch, as its author sees it. */
  excerpt(from: number, to: number): string {
    const end = Math.min(to, from + LONGEST_QUOTE);
    const own = this.source.subarray(this.offsetOf(from) - this.base, this.offsetOf(end) - this.base);
    const text = this.unit === 4 ? latin1(this.bytes, from, end) : new TextDecoder(this.encoding.name).decode(own);
    return end < to ? `${text}...` : text;
  }

  quote(from: number, to: number): string {
    return `"${this.excerpt(from, to)}"`;
  }

  /** Gives a function from an index to its line and column. It goes through the text once, so indices must not fall. */
  placeFinder(): (index: number) => Place {
    const { bytes, unit } = this;
    let [at, line, column] = [0, 1, 1];
    return (index) => {
      for (; at < index; at++) {
        const byte = bytes[at]!;
        if (byte === Char.lf || (byte === Char.cr && !leadsToLf(bytes, at))) {
          line++;
          column = 1;
        } else if (unit > 1 || (byte & 0xc0) !== 0x80) column++;
      }
      return { line, column };
    };
  }
}

/** CR LF is one line ending, and so is the CR CR LF that a second text-mode transfer makes of it. */
function leadsToLf(bytes: Uint8Array, at: number): boolean {
  return bytes[at + 1] === Char.lf || (bytes[at + 1] === Char.cr && bytes[at + 2] === Char.lf);
}
