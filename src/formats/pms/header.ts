import { asciiBytes, isAllZero, startsWith, toHex } from "../../core/bytes.js";
import type { Parsed } from "../../core/kaitai/parse.js";
import type { Span } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import type { AlicesoftPms } from "../../generated/specs/alicesoft_pms.js";
import type { Depth } from "./commands.js";
import { pmsFindings } from "./findings.js";
import type { PmsMeta, SectionName } from "./meta.js";

export const SIGNATURE = asciiBytes("PM");
export const PALETTE_SIZE = 768;
/** By version. */
export const HEADER_SIZE = { 1: 48, 2: 64 } as const;
/** The engines read positions and sizes as signed. */
export const FIRST_REFUSED_VALUE = 2 ** 31;

/** What the two kinds of header have in common. */
export interface PmsHeader {
  depth: Depth;
  width: number;
  height: number;
  /** Bytes that the header's own fields take. */
  length: number;
  /** Where each section that the file has starts. */
  starts: Partial<Record<SectionName, number>> & { pixel_data: number };
  meta: Omit<PmsMeta, "layout">;
  locate(field: string): Span;
}

type WholeHeader = Parsed<AlicesoftPms> & { complete: true };

export const hasSignature = (bytes: Uint8Array): boolean => startsWith(bytes, SIGNATURE);

export function sectionStarts(file: AlicesoftPms): PmsHeader["starts"] {
  return {
    palette: file.ofsPalette,
    pixel_data: file.ofsPixelData,
    alpha_data: file.ofsAlphaData || undefined,
    comment: file.ofsComment || undefined,
  };
}

function checkUnusualFields(parsed: WholeHeader, context: ReadContext): void {
  const file = parsed.value;
  const unusual = (field: string, message: string): void =>
    context.report(pmsFindings.unusualField, parsed.locate(field), message);
  if (file.alphaDepth !== 0 && file.alphaDepth !== 8)
    unusual("alpha_depth", `the alpha depth is ${file.alphaDepth}, not 0 or 8`);
  const reserved = [file.reserved1, file.reserved2, file.reserved3, file.reserved4 && !isAllZero(file.reserved4)];
  const firstUsed = reserved.findIndex(Boolean);
  if (firstUsed >= 0) unusual(`reserved_${firstUsed + 1}`, "a reserved field is not 0");
}

function checkVersionAndSize(parsed: WholeHeader, context: ReadContext): void {
  const { version, lenHeader } = parsed.value;
  const starts = Object.values(sectionStarts(parsed.value));
  const reached = starts.find((start) => start !== undefined && start >= parsed.length && start < lenHeader);
  if (version !== 1 && version !== 2) {
    context.report(pmsFindings.version, parsed.locate("version"), `the version is ${version}; only 1 and 2 are known`);
  }
  if (lenHeader < parsed.length || reached !== undefined) {
    const reason = reached === undefined ? `its fields take ${parsed.length}` : `a section starts at ${reached}`;
    context.report(
      pmsFindings.headerSize,
      parsed.locate("len_header"),
      `the header claims ${lenHeader} bytes, but ${reason}`,
    );
  } else if ((version === 1 || version === 2) && lenHeader !== HEADER_SIZE[version]) {
    const message = `the header claims ${lenHeader} bytes; version ${version} has ${HEADER_SIZE[version]}`;
    context.report(pmsFindings.unusualField, parsed.locate("len_header"), message);
  }
}

function isDecodable(parsed: WholeHeader, depth: Depth, context: ReadContext): boolean {
  const { bitsPerPixel, width, height } = parsed.value;
  if (bitsPerPixel !== depth) {
    const expected = bitsPerPixel === 8 || bitsPerPixel === 16 ? depth : "8 or 16";
    const message = `the header gives ${bitsPerPixel} bits a pixel, not ${expected}; the pixels cannot be read`;
    context.report(pmsFindings.depth, parsed.locate("bits_per_pixel"), message);
    return false;
  }
  const isImpossible = (side: number): boolean => side === 0 || side >= FIRST_REFUSED_VALUE;
  if (!isImpossible(width) && !isImpossible(height)) return true;
  const message = `the picture is ${width}x${height}, but a side runs from 1 to 2^31 - 1; the pixels cannot be placed`;
  context.report(pmsFindings.dimensions, parsed.locate(isImpossible(width) ? "width" : "height"), message);
  return false;
}

/** The screen position, or 0,0 in place of an impossible one. */
function positionOf(parsed: WholeHeader, context: ReadContext): { x: number; y: number } {
  const { x, y } = parsed.value;
  if (Math.max(x, y) < FIRST_REFUSED_VALUE) return { x, y };
  const where = parsed.locate(x >= FIRST_REFUSED_VALUE ? "x" : "y");
  context.report(pmsFindings.position, where, `the screen position is ${x},${y}; the engines refuse 2^31 or more`);
  return { x: 0, y: 0 };
}

/** Judges a "PM" header. Undefined when it leaves no way to read the pixels. */
export function checkHeader(parsed: WholeHeader, depth: Depth, context: ReadContext): PmsHeader | undefined {
  const file = parsed.value;
  if (!hasSignature(file.magic)) {
    context.report(
      pmsFindings.signature,
      parsed.locate("magic"),
      `the signature is ${toHex(file.magic, " ")}, not "PM"`,
    );
  }
  if (!isDecodable(parsed, depth, context)) return undefined;
  checkVersionAndSize(parsed, context);
  checkUnusualFields(parsed, context);
  const { version, alphaDepth, spriteFlag, timestamp, reserved4, bankMask, width, height } = file;
  const header: PmsMeta["header"] = {
    version,
    size: file.lenHeader,
    alphaDepth,
    spriteFlag,
    reserved: [file.reserved1, file.reserved2, file.reserved3],
  };
  if (timestamp && reserved4)
    header.timestamp = { low: timestamp.low, high: timestamp.high, reserved: toHex(reserved4) };
  const meta = { ...positionOf(parsed, context), bankMask, header };
  return { depth, width, height, length: parsed.length, starts: sectionStarts(file), meta, locate: parsed.locate };
}
