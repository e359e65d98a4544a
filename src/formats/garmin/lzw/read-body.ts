import { toHex } from "../../../core/bytes.js";
import { generalFindings } from "../../../core/general-findings.js";
import type { PacketLog } from "../../../core/packets.js";
import type { Body, BodyFault, Source } from "../body.js";
import { alphaStart, bodySize, colorsWithin, HEADER_SIZE, rowBytes, WIDEST_ALIGNMENT } from "../layout.js";
import { codeLogger, GARMIN_PACKETS, GarminPacket, logAlphaRows } from "../packets.js";
import { checkByteMap, checkCodes, codeMaking, lzwHeaderFault } from "./checks.js";
import { lzwBuffer, MOST_EXPANDED, outputOf } from "./expand.js";
import { type Reading, readCodes, type Stream, surveyStream } from "./survey.js";

/** A body of up to this many times its stream gets memory before the codes are counted. */
const RATIO_TAKEN_ON_TRUST = 32;

interface Output {
  reading: Reading;
  bytes: Uint8Array;
  packets?: PacketLog;
}

function allowRows({ header, parsed, context }: Source, countBytes: () => number): number | undefined {
  // Padding is expanded too, so a stride far past the row is charged as pixels.
  const isPadded = header.stride - rowBytes(header) >= WIDEST_ALIGNMENT;
  const charged = isPadded ? { ...header, width: Math.max(header.width, header.stride), bpp: 8 } : header;
  const countYield = (): number => colorsWithin(charged, countBytes(), Math.ceil);
  return context.allowRows(charged.width, header.height, () => parsed.locate("width"), countYield);
}

function expand({ context }: Source, stream: Stream, plan: Pick<Reading, "total" | "endBit">, size: number): Output {
  const { header, book, start } = stream;
  const endCode = book.byteMap.length;
  const buffer = lzwBuffer(size, (length) => context.allocate8(length));
  const packets = context.packetLog(GARMIN_PACKETS, start);
  const sink = packets && codeLogger(packets, header, endCode);
  const reading = readCodes(stream, { total: plan.total, endBit: plan.endBit, buffer, sink });
  if (reading.ended || reading.stop === "end-code") {
    packets?.addBits(GarminPacket.end, reading.bit, reading.width, colorsWithin(header, reading.made), 0, endCode);
  }
  return { reading, bytes: outputOf(buffer), packets };
}

/** A healthy stream is expanded in one pass; any other is surveyed first, so that memory follows the data. */
function expandStream(source: Source, stream: Stream): (Output & { rows: number }) | undefined {
  const { header, parsed, context } = source;
  let surveyed: Reading | undefined;
  const survey = (): Reading => (surveyed ??= surveyStream(stream));
  const rows = allowRows(source, () => survey().made);
  if (rows === undefined) return undefined;
  const total = bodySize(header);
  if (!surveyed && total <= stream.codes.length * RATIO_TAKEN_ON_TRUST) {
    const output = expand(source, stream, { total, endBit: stream.codes.length * 8 }, total);
    if (output.reading.ended) return { ...output, rows };
  }
  if (survey().made >= MOST_EXPANDED) {
    context.report(generalFindings.tooManyPixels, parsed.locate("width"), "the LZW stream expands to over 255 MiB");
    return undefined;
  }
  const size = survey().made >= survey().total ? total : survey().made;
  return { ...expand(source, stream, survey(), size), rows };
}

function unreadableBody(source: Source, fault: BodyFault): Body | undefined {
  const rows = allowRows(source, () => 0);
  if (rows === undefined) return undefined;
  const end = Math.max(HEADER_SIZE, Math.min(source.bytes.length, source.header.declaredEnd));
  const packets = source.context.packetLog(GARMIN_PACKETS, HEADER_SIZE);
  return { bytes: new Uint8Array(0), rows, end, fault, streams: [], packets, locate: () => fault.span };
}

/** Undefined when the picture is past the limit. */
export function readLzwBody(source: Source): Body | undefined {
  const { header, parsed, context } = source;
  const headerFault = lzwHeaderFault(source);
  if (headerFault) return unreadableBody(source, headerFault);
  const { maxCodeWidth: maxWidth, byteMap, codes } = parsed.value.lzw!;
  const stream: Stream = { header, book: { maxWidth, byteMap }, codes, start: parsed.length - codes.length };
  checkByteMap(source, byteMap);
  const output = expandStream(source, stream);
  if (!output) return undefined;

  const { reading, rows, packets } = output;
  const { end, fault } = checkCodes(source, stream, reading);
  const made = Math.min(reading.made, reading.total);
  const rawAlpha = source.bytes.subarray(end, end + bodySize(header) - reading.total);
  const streams = [context.span(stream.start, end - stream.start)];
  if (rawAlpha.length > 0) {
    output.bytes.set(rawAlpha, made);
    streams.push(context.span(end, rawAlpha.length));
    if (packets) logAlphaRows(packets, header, end - stream.start, rawAlpha.length);
  }
  return {
    bytes: output.bytes.subarray(0, made + rawAlpha.length),
    rows,
    end: end + rawAlpha.length,
    fault,
    streams,
    packets,
    lzw: { maxWidth, byteMap: toHex(byteMap), endCode: reading.ended || !!fault, rawAlpha: rawAlpha.length > 0 },
    locate: (position) =>
      position < made
        ? codeMaking(source, stream, position).span
        : context.span(end + position - alphaStart(header), 1),
  };
}
