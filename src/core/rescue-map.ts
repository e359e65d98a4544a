// The mapfile of GNU ddrescue: comments, a status line, then "position size status" for each block.
import { UsageError } from "./errors.js";
import { endOf, type Span } from "./node.js";

const FINISHED = "+";
/** Non-tried, non-trimmed, non-scraped, bad sector, finished. */
const BLOCK_STATUS = /^[?*/+-]$/;
const CURRENT_STATUS = /^[?*/FG+-]$/;
const LONGEST_QUOTE = 40;

/** Numbers are written as in C: decimal, 0x hex or 0 octal. */
function parseNumber(text = ""): number | undefined {
  if (!/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(text)) return undefined;
  const value = /^0\d/.test(text) ? Number.parseInt(text, 8) : Number(text);
  return Number.isSafeInteger(value) ? value : undefined;
}

const isStatusLine = ([position, status = "", ...pass]: string[]): boolean =>
  parseNumber(position) !== undefined && CURRENT_STATUS.test(status) && pass.length <= 1;

function parseBlock(fields: string[], fail: (problem: string) => never): Span & { status: string } {
  const [offset, length] = fields.slice(0, 2).map(parseNumber);
  const status = fields[2] ?? "";
  if (fields.length !== 3 || offset === undefined || length === undefined) {
    fail(`expected a position, a size and a status, found "${fields.join(" ").slice(0, LONGEST_QUOTE)}"`);
  }
  if (!BLOCK_STATUS.test(status)) fail(`the status "${status.slice(0, LONGEST_QUOTE)}" is none of ? * / - +`);
  return { offset, length, status };
}

/** The ranges that were not read, in order, with neighbours joined. Throws a UsageError that names the line. */
export function parseRescueMap(text: string, name = "the mapfile"): Span[] {
  const unread: Span[] = [];
  let reached: number | undefined;
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const fields = line.replace(/#.*/s, "").trim().split(/\s+/);
    if (fields[0] === "") continue;
    const isFirst = reached === undefined;
    reached ??= 0;
    if (isFirst && isStatusLine(fields)) continue;
    const fail = (problem: string): never => {
      throw new UsageError(`${name}, line ${index + 1}: ${problem}${isFirst ? "; is this a ddrescue mapfile?" : ""}`);
    };
    const { offset, length, status } = parseBlock(fields, fail);
    if (offset < reached) fail(`the block at ${offset} starts before the one above it ends, at ${reached}`);
    reached = offset + length;
    if (status === FINISHED || length === 0) continue;
    const last = unread.at(-1);
    if (last && endOf(last) === offset) last.length += length;
    else unread.push({ offset, length });
  }
  if (!reached) throw new UsageError(`${name} lists no blocks; is this a ddrescue mapfile?`);
  return unread;
}

/** The parts of `unread` (in order) that lie inside `window`, counted from the window's start. */
export function unreadWithin(unread: readonly Span[], window: Span): Span[] {
  let low = 0;
  for (let high = unread.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (endOf(unread[middle]!) <= window.offset) low = middle + 1;
    else high = middle;
  }
  const inside: Span[] = [];
  for (let index = low; index < unread.length && unread[index]!.offset < endOf(window); index++) {
    const start = Math.max(unread[index]!.offset, window.offset);
    const length = Math.min(endOf(unread[index]!), endOf(window)) - start;
    if (length > 0) inside.push({ offset: start - window.offset, length });
  }
  return inside;
}
