import type { ByteWriter } from "../../../core/byte-writer.js";
import { type CodeBook, codesPerStretch, codeWidth, isUsable, LZW_MARKER } from "./code-book.js";

/** The compiler lists this byte whether or not the body has it. */
const SPARE_BYTE = 0xfe;
const MOST_BYTES_FOR_8_BITS = 252;

function bytesIn(body: Uint8Array): Set<number> {
  const seen = new Uint8Array(256);
  for (let at = 0; at < body.length; at++) seen[body[at]!] = 1;
  return new Set([...seen.keys()].filter((byte) => seen[byte]));
}

function compilerCodeBook(used: ReadonlySet<number>): CodeBook {
  const listed = new Set(used).add(SPARE_BYTE);
  // A count of 2^j - 2 is avoided: it is not known how wide a watch takes the first code to be then.
  if (Number.isInteger(Math.log2(listed.size + 2))) {
    if (used.has(SPARE_BYTE)) listed.add([...Array(256).keys()].find((byte) => !used.has(byte))!);
    else listed.delete(SPARE_BYTE);
  }
  return { maxWidth: listed.size > MOST_BYTES_FOR_8_BITS ? 10 : 8, byteMap: Uint8Array.from(listed).sort() };
}

/** `earlier` as long as it can spell the body, and otherwise the compiler's choice. */
export function codeBookFor(body: Uint8Array, earlier?: CodeBook): CodeBook {
  const used = bytesIn(body);
  const fits = earlier && isUsable(earlier) && [...used].every((byte) => earlier.byteMap.includes(byte));
  return fits ? earlier : compilerCodeBook(used);
}

/** The strings of one stretch, as a hash table from a code and a byte to the longer string's code. */
class Dictionary {
  private readonly keys: Int32Array;
  private readonly codes: Uint16Array;
  private readonly shift: number;

  constructor(maxWidth: number) {
    this.keys = new Int32Array(4 << maxWidth).fill(-1);
    this.codes = new Uint16Array(4 << maxWidth);
    this.shift = 30 - maxWidth;
  }

  /** Gives the code of the string, or else defines it as `newCode` and gives -1. */
  extend(code: number, byte: number, newCode: number): number {
    const key = (code << 8) | byte;
    let slot = Math.imul(key, 0x9e37_79b1) >>> this.shift;
    for (; this.keys[slot] !== -1; slot = (slot + 1) & (this.keys.length - 1)) {
      if (this.keys[slot] === key) return this.codes[slot]!;
    }
    this.keys[slot] = key;
    this.codes[slot] = newCode;
    return -1;
  }

  clear(): void {
    this.keys.fill(-1);
  }
}

/** Writes the LZW header and greedy codes for a body of at least one byte. */
export function compressLzw(body: Uint8Array, book: CodeBook, out: ByteWriter, withEndCode = true): void {
  const { maxWidth, byteMap } = book;
  out.u8(LZW_MARKER).u8(maxWidth).u8(byteMap.length).bytes(byteMap);
  const codeOfByte = new Uint8Array(256).map((_, byte) => byteMap.indexOf(byte));
  const dictionary = new Dictionary(maxWidth);
  const stretch = codesPerStretch(book);
  let index = 0;
  let held = 0;
  let heldBits = 0;
  const emit = (code: number): void => {
    held |= code << heldBits;
    for (heldBits += codeWidth(book, index); heldBits >= 8; heldBits -= 8, held >>= 8) out.u8(held);
    if (++index < stretch) return;
    index = 0;
    dictionary.clear();
  };
  let code = codeOfByte[body[0]!]!;
  for (let at = 1; at < body.length; at++) {
    const longer = dictionary.extend(code, body[at]!, byteMap.length + 1 + index);
    if (longer < 0) emit(code);
    code = longer < 0 ? codeOfByte[body[at]!]! : longer;
  }
  emit(code);
  if (withEndCode) emit(byteMap.length);
  if (heldBits > 0) out.u8(held);
}
