import { ByteWriter } from "../../../core/byte-writer.js";
import { Char } from "../characters.js";
import { widen } from "../encodings.js";
import type { PmapMeta } from "../meta.js";

const HEX_DIGITS = { upper: "0123456789ABCDEF", lower: "0123456789abcdef" } as const;

/** Writes ASCII, and frames and encodes it as the metadata says. */
export class TextWriter extends ByteWriter {
  constructor(
    private readonly meta: PmapMeta,
    expectedLength: number,
  ) {
    super(expectedLength);
    this.text(meta.leading ?? "");
  }

  text(text: string): this {
    for (let at = 0; at < text.length; at++) this.u8(text.charCodeAt(at));
    return this;
  }

  decimal(value: number): this {
    if (value >= 10) this.decimal(Math.floor(value / 10));
    return this.u8(Char.zero + (value % 10));
  }

  /** `#` and the first `digits` hex digits of a 0xRRGGBBAA. */
  color(color: number, digits: number, usualCase: keyof typeof HEX_DIGITS): this {
    const alphabet = HEX_DIGITS[this.meta.hexCase ?? usualCase];
    this.u8(Char.hash);
    for (let digit = 0; digit < digits; digit++) this.u8(alphabet.charCodeAt((color >>> (28 - digit * 4)) & 15));
    return this;
  }

  override finish(): Uint8Array {
    const { trailing = "", encoding = "utf-8", bom = false } = this.meta;
    this.text(trailing);
    return widen(super.finish(), { name: encoding, bom });
  }
}
