import { packColor } from "../../core/color.js";
import { paletteFromColors } from "../../core/palette.js";
import { exportPng } from "../../formats/png-image/export.js";
import type { RepairedImage } from "../../recover/repair/index.js";

/** By `Origin`. They differ in lightness too, so they can be told apart without seeing red and green. */
export const MASK_COLORS = [packColor(0, 90, 60), packColor(250, 220, 90), packColor(230, 50, 50)];

export function maskPng({ image: { width, height }, mask }: RepairedImage): Uint8Array {
  const palette = paletteFromColors(MASK_COLORS);
  return exportPng({ width, height, pixels: mask, model: "indexed", palette }, { metadata: false });
}

export const picturePng = ({ image }: RepairedImage): Uint8Array => exportPng(image);
