import { toHex } from "../../core/bytes.js";
import type { PixelArray } from "../../core/image.js";
import { Plane } from "../../core/packets.js";
import { paletteFromRgb } from "../../core/palette.js";
import type { ReadContext } from "../../core/read-context.js";
import { PMS_PACKETS } from "./commands.js";
import { PALETTE_SIZE, type PmsHeader } from "./header.js";
import type { PmsMeta } from "./meta.js";
import { type Planes, trustOf } from "./pixel-trust.js";
import { SectionChecks } from "./section-checks.js";
import { contentOf, gapsBetween, layoutOf, plainSections, type Section, unpackSection } from "./sections.js";

/** Lost entries become a grey ramp, so that the shapes can still be seen. */
export function paletteOf(bytes: Uint8Array, section: Section): Uint8Array {
  const stored = contentOf(bytes, section);
  if (!section.isCut) return paletteFromRgb(stored);
  const rgb = new Uint8Array(PALETTE_SIZE).map((_, at) => Math.floor(at / 3));
  rgb.set(stored);
  return paletteFromRgb(rgb);
}

function descriptionOf({ depth, meta }: PmsHeader, { alpha }: Planes): string {
  if (depth === 16) return alpha ? "RGB565 with an alpha plane" : "RGB565";
  return "system2Flag" in meta.header ? "256 colours, System 2 header" : "256 colours";
}

function metaOf(
  bytes: Uint8Array,
  header: PmsHeader,
  sections: readonly Section[],
  layout: PmsMeta["layout"],
): PmsMeta {
  const comment = sections.find(({ name, isCut }) => name === "comment" && !isCut);
  const meta: PmsMeta = { ...header.meta, layout };
  if (comment) meta.comment = toHex(contentOf(bytes, comment).subarray(0, -1));
  return meta;
}

/** Decodes and judges everything after the header. Gives the sections found, unless the picture is refused. */
export function readPicture(bytes: Uint8Array, header: PmsHeader, context: ReadContext): Section[] | undefined {
  const { width, height, depth, starts } = header;
  const allocate = (count: number): PixelArray => (depth === 8 ? context.allocate8(count) : context.allocate16(count));
  const countYield = (): number => unpackSection("pixel_data", bytes, header, allocate(0)).unpacked.made;
  const rows = context.allowRows(width, height, () => header.locate("width"), countYield);
  if (rows === undefined) return undefined;

  const planes: Planes = { pixels: allocate(width * rows) };
  const packets = context.packetLog(PMS_PACKETS, starts.pixel_data);
  const streams = [unpackSection("pixel_data", bytes, header, planes.pixels, packets)];
  if (starts.alpha_data !== undefined) {
    planes.alpha = context.allocate8(width * rows);
    if (packets) Object.assign(packets, { base: context.base + starts.alpha_data, plane: Plane.alpha });
    streams.push(unpackSection("alpha_data", bytes, header, planes.alpha, packets));
    planes.alpha.fill(0xff, streams[1]!.unpacked.made);
  }
  const sections = plainSections(bytes, header)
    .concat(streams)
    .sort((a, b) => a.offset - b.offset);
  const checks = new SectionChecks(bytes, header, sections, context);
  const gaps = checks.hasError ? [] : gapsBetween(sections, header, bytes.length);
  checks.checkGaps(gaps);
  if (rows === 0) return sections;

  const palette = sections.find(({ name }) => name === "palette");
  context.addImage({
    width,
    height: rows,
    claimedHeight: rows < height ? height : undefined,
    pixels: planes.pixels,
    alpha: planes.alpha,
    model: palette ? "indexed" : "rgb565",
    palette: palette && paletteOf(bytes, palette),
    trust: checks.hasError ? trustOf(bytes, header, planes, sections, checks.doubts) : undefined,
    description: descriptionOf(header, planes),
    streams: streams.map(({ offset, length }) => context.span(Math.min(offset, bytes.length), length)),
    packets,
    meta: metaOf(bytes, header, sections, layoutOf(bytes, sections, gaps)),
  });
  return sections;
}
