import type { FindingKind, PixelRange } from "../../core/finding.js";
import { endOf, type Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { unreadWithin } from "../../core/rescue-map.js";
import type { Subject } from "./subject.js";

/** Something seen in a picture's bytes. It becomes a finding once its pixels are known. */
export interface Clue extends Span {
  kind: FindingKind;
  seen: string;
  /** Sure enough that, in a picture with an error, nothing decoded from it is trusted. */
  isDecisive?: boolean;
}

/** The pixels that come from `part`, which counts from the packet's start. Only plain literals can be split. */
function pixelsOfPart({ kind, first, count, length }: Packet, part: Span): PixelRange {
  if (kind.family !== "literal" || (length % count !== 0 && count % length !== 0)) return { first, count };
  const from = Math.floor((part.offset * count) / length);
  return { first: first + from, count: Math.ceil((endOf(part) * count) / length) - from };
}

/** The packets that `spans` (in order, apart) touch, each with the pixels that come from the touched bytes. */
export function* touchedBy(subject: Subject, spans: readonly Span[]): Generator<[Packet, PixelRange]> {
  for (const packet of subject.packets()) {
    for (const part of unreadWithin(spans, packet)) yield [packet, pixelsOfPart(packet, part)];
  }
}

/** From the first to the last pixel that a range of bytes makes. */
export function pixelsOf(subject: Subject, span: Span): PixelRange | undefined {
  let start = Number.POSITIVE_INFINITY;
  let end = 0;
  for (const [, { first, count }] of touchedBy(subject, [span])) {
    start = Math.min(start, first);
    end = Math.max(end, Math.min(first + count, subject.image.pixels.length));
  }
  return end > start ? { first: start, count: end - start } : undefined;
}
