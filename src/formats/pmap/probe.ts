import type { Match } from "../../core/format.js";
import { Char, holdsBinary, isDigit, isSpace, latin1, skipSpaces } from "./characters.js";
import { detectEncoding, narrow } from "./encodings.js";

const REACH = 4096;
/** Lines before the first colour that may be titles, besides the count and marked comments. */
const MOST_TITLE_LINES = 4;
const MARKED_COMMENT = /^(#+(\s|$)|\/\/)/;
const INTEGER_LINE = /^[+-]?\d+$/;
const COLOR_LINE = /^#[0-9a-f]{6}\s+\d+\s+-?\d+;-?\d+(\s|$)/i;
/** After a count, a line is a colour line even when one of its parts is wrong. */
const FLAWED_COLOR_LINE =
  /^(\S+\s+\d+\s+-?\d+;-?\d+(\s|$)|#[0-9a-f]{6}\s+(\S+\s+)?\S*;|#[0-9a-f]{6}\s+\d+\s+\d+,\d+(\s|$))/i;
const CUT_COLOR_LINE = /^#[0-9a-f]{6}\s+\d+(\s+\d+)?$/i;
const JSON_START = /^[^{[\0]{0,1024}\{\s*(\/\/.*\s*)*"[^"]{0,16}"\s*:\s*\{[^{]*"(hex|positions)"\s*:/;

/** The start of the text, and whether that is all of it. */
function headOf(bytes: Uint8Array): { head: Uint8Array; isWhole: boolean } {
  const text = narrow(bytes.subarray(0, REACH), detectEncoding(bytes));
  return { head: text.subarray(skipSpaces(text, 0, text.length)), isWhole: bytes.length <= REACH };
}

/** Whether `mark` stands anywhere between two bytes that fit. Most files fail this, and are spared the patterns. */
function occursBetween(head: Uint8Array, mark: number, fits: (before: number, after: number) => boolean): boolean {
  for (let at = head.indexOf(mark, 1); at >= 0; at = head.indexOf(mark, at + 1)) {
    if (fits(head[at - 1]!, head[at + 1] ?? 0)) return true;
  }
  return false;
}

export function probeText(bytes: Uint8Array): Match | undefined {
  const { head, isWhole } = headOf(bytes);
  const hasPair = occursBetween(head, Char.semicolon, (x, y) => isDigit(x) && (isDigit(y) || y === Char.minus));
  if (head[0] === Char.openObject || !(hasPair || isDigit(head[0] ?? 0))) return undefined;
  const text = latin1(head, 0, head.length);
  // A map inside an archive or a disk image has binary data before it, and is the carver's job.
  const binaryAt = head.findIndex((_, at) => holdsBinary(head, at, at + 1));
  const lines = text
    .slice(0, binaryAt < 0 ? undefined : binaryAt)
    .split(/[\r\n]+/)
    .map((line) => line.trim());
  const [first = "", second = "", ...rest] = lines.filter((line) => line !== "" && !MARKED_COMMENT.test(line));
  const hasCount = INTEGER_LINE.test(first);
  if ([first, second, ...rest.slice(0, MOST_TITLE_LINES)].some((line) => COLOR_LINE.test(line))) return "likely";
  if (hasCount && (FLAWED_COLOR_LINE.test(second) || (isWhole && rest.length === 0 && CUT_COLOR_LINE.test(second)))) {
    return "likely";
  }
  return hasCount || /\d;\d+\s\d+;\d|#[0-9a-f]{6}\s\d+\s\d+;/i.test(text) ? "weak" : undefined;
}

export function probeJson(bytes: Uint8Array): Match | undefined {
  const { head } = headOf(bytes);
  const startsName = (before: number, after: number): boolean =>
    (isSpace(before) || before === Char.openObject) && "hpxy".includes(String.fromCharCode(after));
  if (head[0] !== Char.openObject && !occursBetween(head, Char.quote, startsName)) return undefined;
  const text = latin1(head, 0, head.length);
  const hasPosition = /\{\s*"[xy]"\s*:/.test(text);
  const hasMembers = text.includes('"positions"') && (text.includes('"hex"') || hasPosition);
  if (hasMembers && JSON_START.test(text) && /"\d+"\s*:\s*\{/.test(text)) return "likely";
  return head[0] === Char.openObject || hasPosition || hasMembers ? "weak" : undefined;
}
