// A PMS16 has no palette before its stream, so a lost first sector takes the first rows with it.
import { HEADER_SIZE } from "../../../formats/pms/header.js";
import type { Size } from "../stream/restore.js";
import type { Tokens } from "../stream/tokens.js";
import { CONVINCING_ENDS, rowEnds, rowlessTokens, widthByRowEnds } from "../stream/width.js";
import { pmsCodec } from "./codec.js";

const START = HEADER_SIZE[1];
const SECTOR = 512;
const CHANCE_ROWS = 8;

export interface Headless extends Size {
  pixels: number;
  alpha?: number;
  /** How convincing the rows are. */
  bits: number;
}

/** The alpha plane that ends the file, and so the picture's exact height. Its first row has no copies. */
function alphaPlane(
  bytes: Uint8Array,
  tokens: Tokens,
  width: number,
  rows: number,
): { alpha: number; height: number } | undefined {
  for (let height = rows + 1; height > Math.max(0, rows - CHANCE_ROWS); height--) {
    const near = START + tokens.offset[tokens.atPixel(tokens.pixelCount - width * height)]!;
    for (let alpha = near; alpha > near - 8; alpha--) {
      const plane = bytes.subarray(alpha);
      if (pmsCodec(8).decode(plane, width, height) === plane.length) return { alpha, height };
    }
  }
  return undefined;
}

/** Counts rows from the end. Without an alpha plane, the number of lost rows is `lent`'s or an estimate. */
export function findHeadless(bytes: Uint8Array, lent?: Size): Headless | undefined {
  const tokensUpTo = (depth: 8 | 16, end?: number): Tokens =>
    rowlessTokens(pmsCodec(depth), bytes.subarray(START, end));
  const [colors, alphas] = [tokensUpTo(16), tokensUpTo(8)];
  const [asColors, asAlpha] = [widthByRowEnds(colors, true), widthByRowEnds(alphas, true)];
  if (Math.max(asColors.bits, asAlpha.bits) < CONVINCING_ENDS) return undefined;
  if (asColors.bits >= asAlpha.bits) {
    const { width, rows, bits } = asColors;
    const lostRows = Math.ceil((rows * SECTOR) / Math.max(1, bytes.length - SECTOR));
    const height = lent?.width === width && lent.height >= rows - CHANCE_ROWS ? lent.height : rows + lostRows;
    return { width, height, pixels: START, bits };
  }
  const { width, rows, bits } = asAlpha;
  const plane = alphaPlane(bytes, alphas, width, rows);
  const hasColors = plane && rowEnds(tokensUpTo(16, plane.alpha), width, true).rows > plane.height / 2;
  return hasColors ? { width, ...plane, pixels: START, bits } : undefined;
}
