// Bytes lost from the pixel stream, or added to it, move the section that follows.
import { PALETTE_SIZE } from "../../../formats/pms/header.js";
import type { Tokens } from "../stream/tokens.js";
import { CONVINCING_ENDS, rowEnds, rowlessTokens, widthByRowEnds } from "../stream/width.js";
import { pmsCodec, soundStart } from "./codec.js";
import type { Layout } from "./layout.js";

const FARTHEST_SHIFT = 4096;
const TRIAL_ROWS = 3;
const PROVING_ROWS = 10;
const CANDIDATES = 32;
const TRIAL_WORK = 2 ** 24;

/** Offsets near where the alpha plane must start if it is whole and ends the file. */
function anchoredFromEnd(tokens: Tokens, { pixels, width, height }: Layout): number[] {
  const offset = pixels + tokens.offset[tokens.atPixel(tokens.pixelCount - width * height)]!;
  return Array.from({ length: 16 }, (_, step) => offset + 3 - step);
}

/** Where the alpha plane starts when the colours before it are damaged: the first place from which it decodes. */
function searchAlpha(bytes: Uint8Array, layout: Layout, stated: number): number {
  const { width, height } = layout;
  const reach = (offset: number, rows: number): number => {
    const { made, consumed } = soundStart(8, bytes.subarray(offset), width, rows);
    return made + Number(made === width * height && offset + consumed === bytes.length);
  };
  const tokens = rowlessTokens(pmsCodec(8), bytes.subarray(layout.pixels));
  const latest = layout.pixels + tokens.offset[tokens.atPixel(tokens.pixelCount - (width * height) / 3)]!;
  const rows = Math.min(height, TRIAL_ROWS);
  const steps = Math.min(2 * FARTHEST_SHIFT, TRIAL_WORK / (rows * width));
  const nearby = Array.from({ length: steps }, (_, step) => stated + (step % 2 ? -1 : 1) * Math.ceil(step / 2));
  const isPossible = (offset: number): boolean =>
    offset > layout.pixels && offset < bytes.length && reach(offset, rows) >= rows * width;
  const anchored = [stated, ...anchoredFromEnd(tokens, layout)].find(
    (offset) => isPossible(offset) && reach(offset, height) > width * height,
  );
  if (anchored !== undefined) return anchored;
  const enough = Math.min(height, PROVING_ROWS);
  const starts = nearby.filter(
    (offset) => offset <= latest && isPossible(offset) && reach(offset, enough) >= enough * width,
  );
  // Later rows without copies pass too, and so may the colours' last bytes, but only at the start do both line up.
  const firstFew = starts.sort((a, b) => a - b).slice(0, CANDIDATES);
  const colorRows = firstFew.map((offset) => {
    const colors = bytes.subarray(Math.max(layout.pixels, offset - FARTHEST_SHIFT), offset);
    const tail = rowlessTokens(pmsCodec(16), colors);
    return tail.leftOver > 0 ? 0 : rowEnds(tail, width, true).rows;
  });
  return firstFew[colorRows.indexOf(Math.max(...colorRows))] ?? stated;
}

/** The size and alpha offset under which the file is exactly a colour stream and an alpha plane, if there are any. */
export function exactAlpha(bytes: Uint8Array, layout: Layout): Layout | undefined {
  const colors = bytes.subarray(layout.pixels);
  const splitAt = (width: number, height: number): Layout | undefined => {
    const length = height > 0 ? pmsCodec(16).decode(colors, width, height) : undefined;
    const plane = colors.subarray(length);
    const isExact =
      length !== undefined &&
      plane.length < width * height &&
      pmsCodec(8).decode(plane, width, height) === plane.length;
    return isExact ? { ...layout, width, height, alpha: layout.pixels + length } : undefined;
  };
  if (layout.width > 0) return splitAt(layout.width, layout.height);
  const { width, rows } = widthByRowEnds(rowlessTokens(pmsCodec(16), colors));
  return Array.from({ length: 8 }, (_, extra) => splitAt(width, rows - extra)).find(Boolean);
}

/** Where the alpha plane really starts; undefined if the offset was damage and there is none. */
export function findAlpha(bytes: Uint8Array, layout: Layout, stated: number): number | undefined {
  const { pixels, width, height } = layout;
  const length = pmsCodec(16).decode(bytes.subarray(pixels), width, height);
  if (length === undefined) return searchAlpha(bytes, layout, stated);
  const end = pixels + length;
  if (end === stated) return stated;
  if (end === bytes.length) return undefined;
  const reach = (offset: number): number => soundStart(8, bytes.subarray(offset), width, height).made;
  if (reach(stated) === width * height && stated > end) return stated;
  return reach(end) >= Math.min(height, 2 * TRIAL_ROWS) * width
    ? end
    : searchAlpha(bytes, layout, stated < bytes.length && reach(stated) > reach(end) ? stated : end);
}

/** A palette after the stream ends the file, if the stream's rows line up with that. */
export function findLastPalette(bytes: Uint8Array, { pixels, width, height }: Layout, stated: number): number {
  const last = bytes.length - PALETTE_SIZE;
  const length = pmsCodec(8).decode(bytes.subarray(pixels), width, height);
  if (last <= pixels || width === 0 || (length !== undefined && pixels + length === stated)) return stated;
  if (length !== undefined) return pixels + length === last ? last : stated;
  const bitsUpTo = (end: number): number =>
    rowEnds(rowlessTokens(pmsCodec(8), bytes.subarray(pixels, end)), width, true).bits;
  return bitsUpTo(last) > Math.max(CONVINCING_ENDS / 3, bitsUpTo(stated)) ? last : stated;
}
