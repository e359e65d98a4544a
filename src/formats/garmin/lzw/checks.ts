import type { Span } from "../../../core/node.js";
import { grouped, hex, plural } from "../../../core/wording.js";
import type { GarminBitmapLzw } from "../../../generated/specs/garmin_bitmap.js";
import { type BodyFault, cutFault, type Source, sizeFault } from "../body.js";
import { garminFindings } from "../findings.js";
import { bodySize, HEADER_SIZE } from "../layout.js";
import { isUsable, LZW_HEADER_SIZE, LZW_MARKER } from "./code-book.js";
import { codeAt, expandLzw, MOST_EXPANDED } from "./expand.js";
import { bytesFor, type Reading, type Stream } from "./survey.js";

/** What keeps the codes from being read at all. */
export function lzwHeaderFault(source: Source): BodyFault | undefined {
  const { bytes, header, parsed, context } = source;
  const fault = (span: Span, cause: string): BodyFault => ({ kind: garminFindings.lzwHeader, span, cause });
  const { marker, maxCodeWidth, byteMap }: Partial<GarminBitmapLzw> = parsed.value.lzw ?? {};
  if (marker !== undefined && marker !== LZW_MARKER) {
    return fault(parsed.locate("lzw.marker"), `the LZW stream starts with ${hex(marker)}, not ${hex(LZW_MARKER)}`);
  }
  if (maxCodeWidth === undefined || !byteMap) {
    if (bytes.length < header.declaredEnd) return cutFault(source, header.declaredEnd);
    return fault(context.span(HEADER_SIZE, bytes.length - HEADER_SIZE), "the LZW header is longer than the block");
  }
  if (isUsable({ maxWidth: maxCodeWidth, byteMap })) return undefined;
  const cause = `codes of up to ${plural(maxCodeWidth, "bit")} are impossible with a byte map of ${byteMap.length}`;
  return fault(parsed.locate("lzw.max_code_width"), cause);
}

export function checkByteMap({ context }: Source, byteMap: Uint8Array): void {
  const at = byteMap.findIndex((byte, index) => index > 0 && byte <= byteMap[index - 1]!);
  if (at < 0) return;
  const message = `the byte map has ${hex(byteMap[at]!)} after ${hex(byteMap[at - 1]!)}, though the compiler sorts it`;
  context.report(garminFindings.lzwByteMap, context.span(HEADER_SIZE + LZW_HEADER_SIZE + at - 1, 2), message);
}

function codeSpan({ context }: Source, { start }: Stream, bit: number, width: number): Span {
  const first = Math.floor(bit / 8);
  return context.span(start + first, bytesFor(bit + width) - first);
}

/** The code that makes a byte of the body, and the first byte that it makes. */
export function codeMaking(source: Source, stream: Stream, position: number): { span: Span; first: number } {
  let last = [0, 0, 0];
  expandLzw(stream.codes, stream.book, {
    total: position + 1,
    sink: (bit, width, _index, _code, first, count) => {
      if (first + count > position) last = [bit, width, first];
    },
  });
  return { span: codeSpan(source, stream, last[0]!, last[1]!), first: last[2]! };
}

function unfinishedFault(source: Source, stream: Stream, reading: Reading): BodyFault {
  const { bytes, header, context } = source;
  const { stop, bit, width, index, made, total, endBit } = reading;
  const lacking = header.declaredEnd - bytes.length;
  if (stop === "no-more-bits" && lacking > 0) return cutFault(source, header.declaredEnd);
  const shortfall = lacking > 0 ? `, and the block is ${plural(lacking, "byte")} short` : "";
  if (stop === "bad-code") {
    const cause = `the code is ${codeAt(stream.codes, bit, width)}, but the highest so far is ${stream.book.byteMap.length + index}${shortfall}`;
    return { kind: garminFindings.lzwBadCode, span: codeSpan(source, stream, bit, width), cause };
  }
  const isMarked = stop === "end-code";
  return {
    kind: garminFindings.lzwShort,
    span: isMarked ? codeSpan(source, stream, bit, width) : context.span(stream.start + endBit / 8, 0),
    cause: `${isMarked ? "the end code comes" : "the codes run out"} after ${grouped(made)} of the body's ${plural(total, "byte")}${shortfall}`,
  };
}

function overrunFault(source: Source, stream: Stream, { total }: Reading): BodyFault {
  const { span, first } = codeMaking(source, stream, total - 1);
  const cause = `the codes go on past the body's ${plural(total, "byte")}, so this one, an earlier one or the header is wrong`;
  return { kind: garminFindings.lzwOverrun, span, cause, doubtFrom: first };
}

/** Whether more follows the body's last code than a missing or garbled end code explains. */
function goesOn({ codes, book }: Stream, { bit, width, endBit }: Reading): boolean {
  if (endBit > bytesFor(bit + width) * 8) return true;
  return expandLzw(codes, book, { total: MOST_EXPANDED, endBit }).stop === "end-code";
}

/** Where the codes end in the block, and what is wrong with them. */
export function checkCodes(source: Source, stream: Stream, reading: Reading): { end: number; fault?: BodyFault } {
  const { bytes, header, context } = source;
  const { made, total, bit, width, endBit, ended } = reading;
  const rawAlpha = bodySize(header) - total;
  if (ended) {
    const end = stream.start + bytesFor(bit + width);
    return { end, fault: sizeFault(source, end + rawAlpha) };
  }
  const end = stream.start + endBit / 8;
  if (made < total) return { end, fault: unfinishedFault(source, stream, reading) };
  if (made > total || goesOn(stream, reading)) return { end, fault: overrunFault(source, stream, reading) };
  if (bytes.length < header.declaredEnd) return { end, fault: cutFault(source, header.declaredEnd) };
  const message = "the body is complete, but no end code follows";
  context.report(garminFindings.lzwNoEnd, codeSpan(source, stream, bit, endBit - bit), message);
  return { end };
}
