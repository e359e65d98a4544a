import type { FindingKind } from "../../core/finding.js";
import type { Parsed } from "../../core/kaitai/parse.js";
import type { Span } from "../../core/node.js";
import type { PacketLog } from "../../core/packets.js";
import type { ReadContext } from "../../core/read-context.js";
import { grouped, plural } from "../../core/wording.js";
import type { GarminBitmap } from "../../generated/specs/garmin_bitmap.js";
import { garminFindings } from "./findings.js";
import type { Header } from "./header.js";
import {
  alphaStart,
  alphasWithin,
  bodySize,
  colorsWithin,
  HEADER_SIZE,
  hasAlphaMap,
  rowsStart,
  SIZE_EXCESS,
  SIZE_FIELD_END,
} from "./layout.js";
import type { LzwMeta } from "./meta.js";
import { GARMIN_PACKETS, logAlphaRows, logRows } from "./packets.js";
import { findSlip } from "./slip.js";

/** A block whose header is sound. */
export interface Source {
  bytes: Uint8Array;
  header: Header;
  parsed: Parsed<GarminBitmap>;
  context: ReadContext;
  /** What follows the block is room that a sound program has to spare, and so no sign of inserted bytes. */
  hasSlack?: boolean;
}

/** The one error in how a body is stored. The reader adds its effect on the picture. */
export interface BodyFault {
  kind: FindingKind;
  span: Span;
  cause: string;
  /** The bytes of the body from here on were read, but may be wrong or out of place. */
  doubtFrom?: number;
}

/** The transform map, the rows and the alpha map, whether they were stored raw or compressed. */
export interface Body {
  /** As much of it as there is. */
  bytes: Uint8Array;
  /** The rows that get memory. */
  rows: number;
  /** The block's length. */
  end: number;
  fault?: BodyFault;
  streams: Span[];
  packets?: PacketLog;
  lzw?: LzwMeta;
  /** Where a byte of the body is stored. */
  locate(position: number): Span;
}

export const hasSizeExcess = (header: Header, end: number): boolean =>
  hasAlphaMap(header) && header.declaredEnd === end + SIZE_EXCESS;

export function cutFault({ bytes, context }: Source, end: number): BodyFault {
  const cause = `the data ends after ${grouped(bytes.length)} of the block's ${plural(end, "byte")}`;
  return { kind: garminFindings.truncated, span: context.end, cause };
}

/** Compares the `end` that the body needs with the size field and with the data. */
export function sizeFault(source: Source, end: number): BodyFault | undefined {
  const { bytes, header, parsed } = source;
  if (header.declaredEnd === end || hasSizeExcess(header, end)) {
    return bytes.length < end ? cutFault(source, end) : undefined;
  }
  const [says, needs, has] = [header.declaredEnd, end, bytes.length].map((size) => grouped(size - SIZE_FIELD_END));
  return {
    kind: garminFindings.sizeMismatch,
    span: parsed.locate("len_block"),
    cause: `the size field says ${says} bytes, but the picture takes ${needs}, and ${has} are there`,
    doubtFrom: bytes.length === end ? undefined : 0,
  };
}

function slipFault({ bytes, header, context, hasSlack }: Source, end: number): BodyFault | undefined {
  const shift = hasSlack ? Math.min(0, bytes.length - end) : bytes.length - end;
  if (shift === 0 || (header.declaredEnd !== end && !hasSizeExcess(header, end))) return undefined;
  const doubtFrom = findSlip(bytes.subarray(HEADER_SIZE), header, shift);
  if (doubtFrom === undefined) return undefined;
  const change = `${plural(Math.abs(shift), "byte")} too ${shift < 0 ? "few" : "many"}`;
  const cause = `the block has ${change}, and from about here on the padding of its rows is off by as much`;
  const span = context.span(HEADER_SIZE + doubtFrom, Math.min(header.stride, bytes.length - HEADER_SIZE - doubtFrom));
  return { kind: garminFindings.shifted, span, cause, doubtFrom };
}

/** Undefined when the picture is past the limit. */
export function readRawBody(source: Source): Body | undefined {
  const { header, parsed, context } = source;
  const end = HEADER_SIZE + bodySize(header);
  const bytes = source.bytes.subarray(HEADER_SIZE, end);
  const countYield = (): number => colorsWithin(header, bytes.length);
  const rows = context.allowRows(header.width, header.height, () => parsed.locate("width"), countYield);
  if (rows === undefined) return undefined;
  const packets = context.packetLog(GARMIN_PACKETS, HEADER_SIZE);
  if (packets) {
    logRows(packets, header, bytes.length);
    if (hasAlphaMap(header)) logAlphaRows(packets, header, alphaStart(header), alphasWithin(header, bytes.length));
  }
  const stream = (from: number, to: number): Span[] =>
    from < Math.min(to, bytes.length) ? [context.span(HEADER_SIZE + from, Math.min(to, bytes.length) - from)] : [];
  return {
    bytes,
    rows,
    end: HEADER_SIZE + bytes.length,
    fault: slipFault(source, end) ?? sizeFault(source, end),
    streams: [...stream(rowsStart(header), alphaStart(header)), ...stream(alphaStart(header), bodySize(header))],
    packets,
    locate: (position) => context.span(HEADER_SIZE + position, 1),
  };
}
