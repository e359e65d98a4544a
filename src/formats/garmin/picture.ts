import type { PixelRange } from "../../core/finding.js";
import { parse } from "../../core/kaitai/parse.js";
import { doubt, Trust } from "../../core/trust.js";
import { missingFrom, rowsName } from "../../core/wording.js";
import { GarminBitmapSpec } from "../../generated/specs/garmin_bitmap.js";
import type { Body, Source } from "./body.js";
import { garminFindings } from "./findings.js";
import {
  alphaStart,
  alphasWithin,
  bodySize,
  colorsWithin,
  hasAlphaMap,
  isCompressed,
  type Layout,
  MAP_ENTRY_SIZE,
  rowsStart,
} from "./layout.js";
import { checkAlpha, checkMap, checkPadding, firstOver, reportPastMap } from "./pixel-checks.js";
import { alphaFromStored, unpackRows, viewRows } from "./rows.js";

/** The values in a body, before any colour mode is applied. */
export interface Picture {
  map: number[];
  pixels: Uint8Array | Uint16Array;
  alpha?: Uint8Array;
  trust?: Uint8Array;
  /** The byte that pads rows, if not the compiler's. */
  padding?: number;
}

const ALPHAS = new Uint8Array(256).map((_, stored) => alphaFromStored(stored));

/** The whole entries at the start of a body. */
export function mapOf(layout: Layout, body: Uint8Array): number[] {
  const length = Math.min(rowsStart(layout), body.length - (body.length % MAP_ENTRY_SIZE));
  return length === 0 ? [] : (parse(GarminBitmapSpec, "transform_map", body.subarray(0, length)).value.entries ?? []);
}

function pixelsOf({ header, context }: Source, { bytes, rows }: Body): Uint8Array | Uint16Array {
  // An expanded body is ours to hand out; a raw one is the caller's input.
  const view = isCompressed(header) && bytes.length === bodySize(header) && viewRows(bytes, header);
  if (view) return view;
  const count = header.width * rows;
  const pixels = header.bpp === 16 ? context.allocate16(count) : context.allocate8(count);
  unpackRows(bytes, header, pixels, Math.min(count, colorsWithin(header, bytes.length)));
  return pixels;
}

function alphaOf({ header, context }: Source, { bytes, rows }: Body): Uint8Array {
  const alpha = context.allocate8(header.width * rows);
  const stored = bytes.subarray(alphaStart(header), alphaStart(header) + alpha.length);
  for (let pixel = 0; pixel < stored.length; pixel++) alpha[pixel] = ALPHAS[stored[pixel]!]!;
  return alpha.fill(255, stored.length);
}

/** The pixels that have both colour and alpha in the first `length` bytes of the body. */
const wholeWithin = (layout: Layout, length: number): number =>
  Math.min(colorsWithin(layout, length), alphasWithin(layout, length));

const soundPixels = (layout: Layout, { bytes, fault }: Body): number =>
  wholeWithin(layout, Math.min(bytes.length, fault?.doubtFrom ?? bytes.length));

/** What the body's fault does to the picture. */
export function effectOf(layout: Layout, body: Body): { text: string; pixels: PixelRange } {
  const { width, height } = layout;
  const total = width * height;
  const colors = colorsWithin(layout, body.bytes.length);
  const alphas = alphasWithin(layout, body.bytes.length);
  const first = soundPixels(layout, body);
  const pixels = { first, count: total - first };
  if (body.fault?.kind === garminFindings.shifted) {
    return {
      text: `${rowsName(Math.min(height - 1, Math.floor(first / width)), height - 1)} cannot be trusted`,
      pixels,
    };
  }
  if (colors < total) {
    return { text: missingFrom(colors, width, height) + (alphas < total ? ", and so is all alpha" : ""), pixels };
  }
  if (alphas < total) return { text: `in the alpha map, ${missingFrom(alphas, width, height)}`, pixels };
  return { text: first < total ? "pixels may be out of place" : "no pixel is lost", pixels };
}

function trustOf(layout: Layout, body: Body, pixels: Picture["pixels"], pastMap: boolean): Uint8Array | undefined {
  const sound = soundPixels(layout, body);
  if (sound >= pixels.length && !pastMap) return undefined;
  const trust = new Uint8Array(pixels.length).fill(Trust.doubtful, sound);
  if (pastMap) for (let at = 0; at < sound; at++) if (pixels[at]! >= layout.mapEntries) doubt(trust, at, at + 1);
  return trust.fill(Trust.missing, colorsWithin(layout, body.bytes.length));
}

/** Takes the values out of a body and checks them. */
export function readPicture(source: Source, body: Body): Picture {
  const { header, context } = source;
  const map = mapOf(header, body.bytes);
  const pixels = pixelsOf(source, body);
  const canPassMap = header.mapEntries > 0 && header.mapEntries < 2 ** header.bpp;
  const firstPastMap = canPassMap ? firstOver(pixels, header.mapEntries - 1) : -1;
  const picture: Picture = { map, pixels, trust: trustOf(header, body, pixels, firstPastMap >= 0) };
  if (hasAlphaMap(header)) picture.alpha = alphaOf(source, body);
  // After any fault but a cut, odd values are only its echo.
  if (body.fault && body.fault.kind !== garminFindings.truncated) return picture;
  checkMap(map, body, context);
  if (firstPastMap >= 0) reportPastMap(pixels, firstPastMap, { layout: header, body }, context);
  picture.padding = checkPadding(header, body, context);
  if (picture.alpha) checkAlpha(header, body, context);
  return picture;
}
