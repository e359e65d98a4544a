import { Char, holdsBinary, isSpace, latin1, lineEnd, skipSpaces } from "../characters.js";
import { jsonFindings } from "../findings.js";
import type { Scan } from "./scan.js";

/** No string or number of a map is nearly this long. */
const LONGEST_WORD = 256;
const DEEPEST_NESTING = 64;
const SCALAR =
  /^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null|"([ !#-[\]-\xff]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*")$/;

function isJson(bytes: Uint8Array): boolean {
  try {
    JSON.parse(new TextDecoder().decode(bytes));
    return true;
  } catch {
    return false;
  }
}

/** JSON's tokens, read from bytes. A method that fails leaves `at` on the offending token and says what it `expected`. */
export class JsonCursor {
  at: number;
  expected = "";
  /** The token that failed reaches the end of the text. */
  ranOut = false;
  /** After damage only short, flat values are read, or many unclosed ones would take quadratic time. */
  private isAfterDamage = false;
  private readonly bytes: Uint8Array;
  private readonly end: number;

  constructor(private readonly scan: Scan) {
    this.at = scan.start;
    this.bytes = scan.bytes;
    this.end = scan.end;
  }

  /** The next token's first byte, after white space and comments; -1 at the end. */
  peek(): number {
    const { bytes, end } = this;
    for (;;) {
      this.at = skipSpaces(bytes, this.at, end);
      if (this.at >= end) return -1;
      const byte = bytes[this.at]!;
      if ((byte !== Char.hash && byte !== Char.slash) || !this.skipComment()) return byte;
    }
  }

  private skipComment(): boolean {
    const { bytes, at } = this;
    if (at > 0 && !isSpace(bytes[at - 1]!)) return false;
    if (!/^(#+\s|\/[/*])/.test(latin1(bytes, at, at + 4))) return false;
    const to = lineEnd(bytes, at, Math.min(this.end, at + LONGEST_WORD));
    if (to === at + LONGEST_WORD || holdsBinary(bytes, at, to)) return false;
    this.scan.comment(at, to);
    this.at = to;
    return true;
  }

  fail(expected: string, reach = this.at): false {
    this.expected = expected;
    this.ranOut = reach >= this.end;
    return false;
  }

  /** Takes a character if it comes next. */
  accept(character: number): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  expect(character: number, expected: string): boolean {
    return this.accept(character) || this.fail(expected);
  }

  /** The index of the quote that closes a string, or of what ends it too soon. */
  private stringEnd(from: number): number {
    const { bytes, end } = this;
    let at = from + 1;
    while (at < end && bytes[at] !== Char.quote && bytes[at]! >= Char.space) at += bytes[at] === Char.backslash ? 2 : 1;
    return at;
  }

  string(expected: string): string | false {
    if (this.peek() !== Char.quote) return this.fail(expected);
    const from = this.at;
    const close = this.stringEnd(from);
    if (close >= this.end || this.bytes[close] !== Char.quote || close - from > LONGEST_WORD) {
      return this.fail(expected, close);
    }
    const raw = latin1(this.bytes, from + 1, close);
    const isEscaped = raw.includes("\\");
    if (isEscaped && !SCALAR.test(`"${raw}"`)) return this.fail(expected);
    this.at = close + 1;
    return isEscaped ? JSON.parse(`"${raw}"`) : raw;
  }

  /** A member's name and its colon. */
  name(): string | false {
    const name = this.string("a name in quotes");
    return name !== false && this.expect(Char.colon, "a colon") && name;
  }

  /** Steps over any value, and gives its text if it is short. */
  value(): string | false {
    const first = this.peek();
    const from = this.at;
    const isNested = first === Char.openList || first === Char.openObject;
    if (isNested && this.isAfterDamage) return this.fail("a number or a string");
    const to = this.valueEnd(from);
    if (to >= this.end) return this.fail("a value", to);
    const json = to - from < LONGEST_WORD ? latin1(this.bytes, from, to) : "";
    const isSound = isNested || to - from >= LONGEST_WORD ? isJson(this.bytes.subarray(from, to)) : SCALAR.test(json);
    if (!isSound) return this.fail("a value");
    this.at = to;
    return json;
  }

  /** Steps over the value of a member that the format does not define, whose name starts at `from`. */
  skipMember(from: number): boolean {
    const { faults, text } = this.scan;
    const to = this.at - 1;
    if (this.value() === false) return false;
    faults.addOnce(jsonFindings.unknownMember, from, to, () => `the member ${text.excerpt(from, to)} is skipped`);
    return true;
  }

  private valueEnd(from: number): number {
    const { bytes } = this;
    const end = this.isAfterDamage ? Math.min(this.end, from + LONGEST_WORD) : this.end;
    let depth = 0;
    let at = from;
    for (; at < end && depth <= DEEPEST_NESTING; at++) {
      const byte = bytes[at]!;
      if (byte === Char.quote) at = this.stringEnd(at);
      else if (byte === Char.openList || byte === Char.openObject) depth++;
      else if (byte === Char.closeList || byte === Char.closeObject) {
        if (depth-- === 0) break;
      } else if (depth === 0 && (byte === Char.comma || isSpace(byte))) break;
    }
    return at;
  }

  /** Goes on from a place after damage. */
  resumeAt(at: number): void {
    this.isAfterDamage = true;
    this.at = at;
  }
}
