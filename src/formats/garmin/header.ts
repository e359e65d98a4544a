import { startsWith, toHex } from "../../core/bytes.js";
import type { FindingKind } from "../../core/finding.js";
import type { Parsed } from "../../core/kaitai/parse.js";
import type { ReadContext } from "../../core/read-context.js";
import { hex, plural } from "../../core/wording.js";
import type { GarminBitmap } from "../../generated/specs/garmin_bitmap.js";
import { garminFindings } from "./findings.js";
import {
  ALPHA_FLAGS,
  ARGB_FLAGS,
  DEPTHS,
  Flag,
  hasAlphaMap,
  isArgb,
  type Layout,
  rowBytes,
  SIGNATURE,
  SIZE_FIELD_END,
  WIDEST_ALIGNMENT,
} from "./layout.js";

export interface Header extends Layout {
  /** The block's length by its size field. */
  declaredEnd: number;
  /** API 1 only. */
  heightAgain?: number;
}

interface HeaderFault {
  kind: FindingKind;
  field: string;
  message: string;
}

export const hasSignature = (bytes: Uint8Array, offset = 0): boolean => startsWith(bytes, SIGNATURE, offset);

/** Undefined when the data ends inside the header. */
export function headerOf({ value }: Parsed<GarminBitmap>): Header | undefined {
  if (value.numMapEntries === undefined) return undefined;
  const file = value as GarminBitmap;
  return {
    width: file.width,
    height: file.height,
    bpp: file.bitsPerPixel,
    stride: file.stride,
    mapEntries: file.numMapEntries,
    flags: file.flags ?? 0,
    paddedWidth: file.isApi1 ? file.paddedWidth : undefined,
    heightAgain: file.heightAgain,
    declaredEnd: SIZE_FIELD_END + file.lenBlock,
  };
}

/** The first thing that keeps the rows from being read. */
export function headerFault(header: Header): HeaderFault | undefined {
  const { width, height, bpp, stride, paddedWidth, heightAgain } = header;
  if (width === 0 || height === 0) {
    const message = `the picture is ${width}x${height}`;
    return { kind: garminFindings.zeroSize, field: width === 0 ? "width" : "height", message };
  }
  if (!DEPTHS.includes(bpp)) {
    const message = `a pixel has ${bpp} bits, not 1, 2, 4, 8 or 16`;
    return { kind: garminFindings.depth, field: "bits_per_pixel", message };
  }
  if (stride < rowBytes(header)) {
    const message = `the stride is ${stride}, but ${plural(width, "pixel")} of ${plural(bpp, "bit")} need ${plural(rowBytes(header), "byte")}`;
    return { kind: garminFindings.shortStride, field: "stride", message };
  }
  if (paddedWidth !== undefined && (paddedWidth < width || heightAgain !== height)) {
    const message = `the header has ${hex(paddedWidth, 4)} in place of FFFF, yet as an API 1 header it would pad ${width}x${height} to ${paddedWidth}x${heightAgain}`;
    return { kind: garminFindings.api1Header, field: "padded_width", message };
  }
  return undefined;
}

/** Why no known compiler would write these flags. */
export function flagsOddity(flags: number): string | undefined {
  const unknown = flags & ~(ALPHA_FLAGS | ARGB_FLAGS | Flag.compressed);
  if (unknown) return `the bits ${hex(unknown, 4)} are unknown`;
  if (hasAlphaMap({ flags })) {
    if ((flags & Flag.alwaysWithAlpha) !== Flag.alwaysWithAlpha) return "an alpha map always comes with 0006";
  } else if (flags & ALPHA_FLAGS) return `${hex(flags & ALPHA_FLAGS, 4)} only comes with an alpha map`;
  return flags & Flag.withArgb && !isArgb({ flags }) ? "2000 only comes with 0020" : undefined;
}

export function checkSignature(parsed: Parsed<GarminBitmap>, context: ReadContext): void {
  const { magic } = parsed.value;
  if (!magic || hasSignature(magic)) return;
  const message = `the signature is ${toHex(magic, " ")}, not ${toHex(SIGNATURE, " ")}`;
  context.report(garminFindings.signature, parsed.locate("magic"), message);
}

/** Reports what is wrong or odd in the header, and says whether the body can be read. */
export function checkHeader(header: Header, parsed: Parsed<GarminBitmap>, context: ReadContext): boolean {
  const fault = headerFault(header);
  if (fault) {
    context.report(fault.kind, parsed.locate(fault.field), `${fault.message}; no pixel can be read`);
    return false;
  }
  const oddity = flagsOddity(header.flags);
  if (oddity) {
    context.report(garminFindings.flags, parsed.locate("flags"), `the flags are ${hex(header.flags, 4)}: ${oddity}`);
  }
  if (header.stride - rowBytes(header) >= WIDEST_ALIGNMENT) {
    const message = `the stride is ${header.stride}, though a row needs only ${plural(rowBytes(header), "byte")}`;
    context.report(garminFindings.longStride, parsed.locate("stride"), message);
  }
  if (hasAlphaMap(header) && (header.bpp !== 16 || header.mapEntries > 0 || isArgb(header))) {
    const message = "there is an alpha map, but the pixels are not 16-bit RGB565";
    context.report(garminFindings.alphaForm, parsed.locate("flags"), message);
  }
  return true;
}
