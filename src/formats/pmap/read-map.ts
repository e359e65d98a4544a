import type { FindingKind } from "../../core/finding.js";
import { DEFAULT_MAX_FINDINGS, DEFAULT_MAX_PIXELS } from "../../core/options.js";
import type { PacketKind, PacketLog } from "../../core/packets.js";
import type { ImageContent, ReadContext } from "../../core/read-context.js";
import { Trust } from "../../core/trust.js";
import { grouped, plural } from "../../core/wording.js";
import { checkColors, checkRepeats, reportStrays, type Tracer } from "./content-checks.js";
import { jsonFindings, pmapFindings, textFindings } from "./findings.js";
import { denseFrame } from "./frame.js";
import { settleLastPosition } from "./last-position.js";
import type { MapText } from "./map-text.js";
import type { PmapMeta } from "./meta.js";
import { observeLayout, observeOrder } from "./observe.js";
import { type Painting, paint, trustOf } from "./paint.js";
import type { Size } from "./position-list.js";
import { scanJson } from "./scan/json-scanner.js";
import type { Scan, ScanOptions } from "./scan/scan.js";
import { scanText } from "./scan/text-scanner.js";

export interface MapForm {
  name: "text" | "JSON";
  scan(text: MapText, options: ScanOptions): Scan;
  repeatedColor: FindingKind;
}

export const TEXT_FORM: MapForm = { name: "text", scan: scanText, repeatedColor: textFindings.duplicateColor };
export const JSON_FORM: MapForm = { name: "JSON", scan: scanJson, repeatedColor: jsonFindings.repeatedColor };

const PACKET_KINDS: readonly PacketKind[] = [
  { name: "position", family: "literal", doc: "One pixel, which takes the colour of its entry." },
];

/** Errors of form that cannot have cost a position. */
const HARMLESS = new Set<FindingKind>([
  pmapFindings.comment,
  textFindings.tab,
  textFindings.lineBreak,
  textFindings.duplicateColor,
  textFindings.invalidColorCount,
  textFindings.colorCountMismatch,
]);

export const mayHaveLostPixels = ({ faults }: Scan): boolean => faults.errorKinds.some((kind) => !HARMLESS.has(kind));

export interface MapReading {
  /** Its faults are not reported yet. */
  scan: Scan;
  picture?: ImageContent & { meta: PmapMeta };
}

function checkEncoding({ text, faults }: Scan): void {
  const { name, bom } = text.encoding;
  if (name === "utf-8" && !bom) return;
  const found = name === "utf-8" ? "the text starts with a byte-order mark" : `the text is ${name.toUpperCase()}`;
  faults.add(pmapFindings.encoding, 0, 0, () => `${found}; PyPalette reads only plain UTF-8`);
}

/** The size that the positions give, unless strays in a damaged map would push it past the limit. */
function sizeOf(scan: Scan, maxPixels: number, trace: Tracer): Size {
  const extent = scan.list.extent();
  const frame = denseFrame(scan.list, extent);
  if (frame && extent.width * extent.height > maxPixels && mayHaveLostPixels(scan)) {
    reportStrays(scan, frame, "only that picture is painted", trace);
    return frame;
  }
  if (frame && frame.width * frame.height === scan.list.count) {
    reportStrays(scan, frame, `that makes it ${extent.width}x${extent.height}, so a digit may have changed`, trace);
  }
  return extent;
}

function logPackets({ list, text }: Scan, { width, height }: Size, context: ReadContext): PacketLog | undefined {
  const log = context.packetLog(PACKET_KINDS, -context.base);
  if (!log || !list.trace) return undefined;
  const { starts, ends } = list.trace;
  for (let at = 0; at < list.count; at++) {
    if (list.xs[at]! >= width || list.ys[at]! >= height) continue;
    const { offset, length } = text.span(starts[at]!, ends[at]!);
    log.add(0, offset, length, list.ys[at]! * width + list.xs[at]!, 1);
  }
  return log;
}

function judgePixels(scan: Scan, { image, unlisted }: Painting, isLastOpen: boolean): Uint8Array | undefined {
  const { list, faults } = scan;
  if (mayHaveLostPixels(scan)) {
    const trust = trustOf(list, image, Trust.missing);
    if (isLastOpen) trust[list.ys[list.count - 1]! * image.width + list.xs[list.count - 1]!]! ||= Trust.doubtful;
    return trust;
  }
  if (unlisted > 0) {
    const message = `${grouped(unlisted)} of ${plural(image.pixels.length, "pixel")} ${unlisted === 1 ? "is" : "are"} not listed, and so transparent`;
    faults.add(pmapFindings.unlisted, 0, 0, () => message);
  }
  return undefined;
}

/** Scans a map of either form, checks its content and paints its picture. */
export function readMap(text: MapText, form: MapForm, context: ReadContext): MapReading {
  const { maxFindings = DEFAULT_MAX_FINDINGS, maxPixels = DEFAULT_MAX_PIXELS, packets } = context.options;
  const scan = form.scan(text, { maxFindings, traced: packets, outlined: context.wantsTree });
  const { list } = scan;
  let { trace } = list;
  const tracer: Tracer = () => (trace ??= form.scan(text, { maxFindings: 0, traced: true }).list.trace!);
  const isLastOpen = settleLastPosition(scan);
  checkEncoding(scan);
  checkColors(scan, form.repeatedColor, tracer);
  if (list.count === 0) {
    if (scan.faults.errorKinds.length === 0)
      scan.faults.add(pmapFindings.noPixels, 0, 0, () => "no position is listed");
    return { scan };
  }
  const size = sizeOf(scan, maxPixels, tracer);
  const area = size.width * size.height;
  if (
    !context.allowRows(
      size.width,
      size.height,
      () => text.whole,
      () => area,
    )
  )
    return { scan };
  const painting = paint(list, size);
  if (painting.repeats > 0) checkRepeats(scan, size, tracer);
  const isJson = form === JSON_FORM;
  const picture = {
    ...painting.image,
    trust: judgePixels(scan, painting, isLastOpen),
    description: `${plural(list.entries - list.continuations.size, "colour")}, listed as ${form.name}`,
    streams: [text.whole],
    packets: logPackets(scan, size, context),
    meta: { ...observeLayout(scan, isJson), ...observeOrder(list, size.width, isJson && painting.unlisted > 0) },
  };
  return { scan, picture };
}
