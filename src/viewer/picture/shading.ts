import { blueOf, greenOf, packColor, redOf } from "../../core/color.js";

/** Each is true where it draws a line, by screen position; they tell classes apart without colour. */
export const PATTERNS = {
  rising: (x: number, y: number): boolean => (x + y) % 8 < 2,
  falling: (x: number, y: number): boolean => (x + 8 - (y % 8)) % 8 < 2,
  crossed: (x: number, y: number): boolean => (x + y) % 8 === 0 || x % 8 === y % 8,
  level: (_: number, y: number): boolean => y % 5 === 0,
  upright: (x: number): boolean => x % 5 === 0,
  dotted: (x: number, y: number): boolean => x % 5 < 2 && y % 5 < 2,
  squared: (x: number, y: number): boolean => x % 6 === 0 || y % 6 === 0,
  sparse: (x: number, y: number): boolean => x % 8 < 2 && y % 8 < 2,
} as const;

/** How a class of pixels is drawn. */
export interface Shade {
  label: string;
  tint: number;
  /** How much of the tint covers the picture, from 0 to 1. */
  cover: number;
  pattern?: { isLine(x: number, y: number): boolean; color: number };
  /** Sets the lines off with a dark edge, so that they show on their own colour too. */
  edged?: boolean;
}

export const BLACK = 0x000000ff;
export const WHITE = 0xffffffff;

export function mix(from: number, to: number, share: number): number {
  const rest = 1 - share;
  return packColor(
    redOf(from) * rest + redOf(to) * share,
    greenOf(from) * rest + greenOf(to) * share,
    blueOf(from) * rest + blueOf(to) * share,
  );
}

export function shaded(color: number, { tint, cover, pattern, edged }: Shade, x: number, y: number): number {
  if (pattern?.isLine(x, y)) return pattern.color;
  return edged && pattern?.isLine(x, y + 1) ? mix(color, BLACK, 0.6) : mix(color, tint, cover);
}

/** Puts a colour over the chequerboard that stands for transparency. */
export function overChequers(color: number, x: number, y: number): number {
  const alpha = color & 0xff;
  return alpha === 255 ? color : mix((x ^ y) & 8 ? 0x686c74ff : 0x787c84ff, color, alpha / 255);
}
