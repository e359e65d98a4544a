// Finds the parts of a PMS whose header may be damaged.
import { toHex } from "../../../core/bytes.js";
import { parse } from "../../../core/kaitai/parse.js";
import type { Depth } from "../../../formats/pms/commands.js";
import { FIRST_REFUSED_VALUE, HEADER_SIZE, hasSignature, PALETTE_SIZE } from "../../../formats/pms/header.js";
import type { PmsMeta } from "../../../formats/pms/meta.js";
import { SYSTEM2_HEADER_SIZE, system2Header } from "../../../formats/pms/system2.js";
import { plainHeader } from "../../../formats/pms/write-file.js";
import { type AlicesoftPms, AlicesoftPmsSpec } from "../../../generated/specs/alicesoft_pms.js";
import type { RepairJob } from "../repairer.js";
import type { Size } from "../stream/restore.js";
import { CONVINCING_ENDS, rowlessTokens, widthByRowEnds } from "../stream/width.js";
import { wipedStart } from "../unread.js";
import { pmsCodec, soundStart } from "./codec.js";
import { findHeadless } from "./headless.js";

const SAMPLED_BYTES = 1 << 18;

export interface Offsets {
  depth: Depth;
  pixels: number;
  palette?: number;
}

/** A size of 0 is unknown. */
export interface Layout extends Offsets, Size {
  alpha?: number;
  comment?: number;
  meta: Omit<PmsMeta, "layout">;
}

type Source = Pick<RepairJob, "bytes" | "unread">;

/** As the known writers lay a file out, and with the palette last. */
function usualOffsets(size: number): Offsets[] {
  const headers = Object.values(HEADER_SIZE);
  return [
    ...[...headers, SYSTEM2_HEADER_SIZE].map((at): Offsets => ({ depth: 8, palette: at, pixels: at + PALETTE_SIZE })),
    ...headers.map((at): Offsets => ({ depth: 16, pixels: at })),
    ...headers.map((at): Offsets => ({ depth: 8, pixels: at, palette: size - PALETTE_SIZE })),
  ].filter(({ pixels, palette = 0 }) => pixels < size && palette >= 0);
}

function metaOf(file: AlicesoftPms): Layout["meta"] {
  const { x, y, bankMask, alphaDepth, spriteFlag, timestamp, reserved4 } = file;
  const header = { ...plainHeader(alphaDepth === 8 ? 8 : 0), spriteFlag };
  if (timestamp && reserved4) {
    Object.assign(header, {
      version: 2,
      size: HEADER_SIZE[2],
      timestamp: { low: timestamp.low, high: timestamp.high, reserved: toHex(reserved4) },
    });
  }
  return Math.max(x, y) < FIRST_REFUSED_VALUE ? { x, y, bankMask, header } : { x: 0, y: 0, bankMask, header };
}

/** What the header says, if enough of it makes sense for it to be a header. */
export function statedLayout(source: Source): Layout | undefined {
  const { bytes } = source;
  if (wipedStart(source) >= SYSTEM2_HEADER_SIZE) return undefined;
  const system2 = hasSignature(bytes) ? undefined : system2Header(bytes);
  const parsed = parse(AlicesoftPmsSpec, "alicesoft_pms", bytes);
  if (system2) return { ...system2, pixels: system2.starts.pixel_data, palette: system2.starts.palette };
  if (!parsed.complete) return undefined;
  const file = parsed.value;
  const { width, height, ofsPixelData: pixels, bitsPerPixel } = file;
  const hasUsualOffset = usualOffsets(bytes.length).some((usual) => usual.pixels === pixels);
  if (!hasSignature(bytes) && !hasUsualOffset && file.lenHeader !== parsed.length) return undefined;
  const depth = bitsPerPixel === 8 || (bitsPerPixel !== 16 && pixels >= PALETTE_SIZE) ? 8 : 16;
  // The field is one and the same; the spec names it by the stated depth.
  const second = file.ofsPalette ?? file.ofsAlphaData ?? 0;
  const sections = depth === 8 ? { palette: second } : { alpha: second || undefined };
  return { depth, width, height, pixels, ...sections, comment: file.ofsComment || undefined, meta: metaOf(file) };
}

/** How convincingly a stream starts at these offsets, in bits: rows that end between packets, and no copy in the first. */
function bitsFor(bytes: Uint8Array, { depth, pixels }: Offsets, stated?: Size): number {
  const codec = pmsCodec(depth);
  if (stated && codec.decode(bytes.subarray(pixels), stated.width, stated.height) === bytes.length - pixels)
    return Infinity;
  const sample = bytes.subarray(pixels, pixels + SAMPLED_BYTES);
  const { width, bits } = widthByRowEnds(rowlessTokens(codec, sample));
  return width > 0 && soundStart(codec.bits, sample, width, 2).made === 2 * width ? bits : 0;
}

const isSame = (a: Offsets, b: Offsets): boolean =>
  a.depth === b.depth && a.pixels === b.pixels && a.palette === b.palette;

/** The usual offsets that the data bears out best, and how well. */
export function bestOffsets(bytes: Uint8Array, stated?: Size): (Offsets & { bits: number }) | undefined {
  const scored = usualOffsets(bytes.length).map((offsets) => ({ ...offsets, bits: bitsFor(bytes, offsets, stated) }));
  return scored.reduce<(typeof scored)[number] | undefined>(
    (best, next) => (next.bits > (best?.bits ?? 0) ? next : best),
    undefined,
  );
}

function newMeta({ depth, palette, pixels }: Offsets): Layout["meta"] {
  const isSystem2 = depth === 8 && palette === SYSTEM2_HEADER_SIZE && pixels > palette;
  return { x: 0, y: 0, bankMask: 0xffff, header: isSystem2 ? { system2Flag: 1 } : plainHeader(0) };
}

/** The stated layout, with other offsets where those are unusual and the data speaks for usual ones. */
export function findLayout(job: RepairJob, stated: Layout | undefined): Layout | undefined {
  const { bytes } = job;
  const usual = usualOffsets(bytes.length);
  if (stated && (job.before.verdict === "valid" || usual.some((offsets) => isSame(offsets, stated)))) return stated;
  const best = bestOffsets(bytes, stated);
  if (!stated) {
    const lent = job.like?.format?.startsWith("pms") ? (job.like.images[0]?.meta as PmsMeta) : undefined;
    const headless = best && best.bits >= CONVINCING_ENDS ? undefined : findHeadless(bytes, job.like?.images[0]);
    const found = headless ? { ...headless, depth: 16 as const } : best && { ...best, width: 0, height: 0 };
    if (!found || found.bits < CONVINCING_ENDS) return undefined;
    const meta = lent ? { x: lent.x, y: lent.y, bankMask: lent.bankMask, header: lent.header } : newMeta(found);
    return { ...found, meta };
  }
  const own = bitsFor(bytes, stated, stated);
  const sibling = usual.find(({ depth, pixels }) => depth === stated.depth && pixels === stated.pixels);
  if (best && best.bits > own && best.bits >= CONVINCING_ENDS) {
    return { ...stated, ...best, palette: best.palette, alpha: best.depth === stated.depth ? stated.alpha : undefined };
  }
  // The stream is where it usually is, so an odd palette offset is the damaged value, unless the palette comes last.
  return sibling?.palette !== undefined && sibling.palette < sibling.pixels
    ? { ...stated, palette: sibling.palette }
    : stated;
}
