import { blueOf, expand6, greenOf, packColor, redOf, toRgb565 } from "../../src/core/color.js";
import type { Image } from "../../src/core/image.js";
import { paletteFromColors } from "../../src/core/palette.js";

const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];
const SKY_SHADES = 8;
const Ink = { sun: 8, sea: 9, wave: 10, rock: 11, white: 12, red: 13, lamp: 14, dark: 15 } as const;

const vga = (red: number, green: number, blue: number): number =>
  packColor(expand6(red), expand6(green), expand6(blue));

/** Sixteen colours that 6 bits a channel hold exactly. */
const COLORS = [
  ...Array.from({ length: SKY_SHADES }, (_, shade) => vga(10 + shade * 7, 14 + shade * 4, 42 - shade * 2)),
  ...[vga(63, 56, 24), vga(4, 16, 32), vga(16, 34, 48), vga(18, 15, 14)],
  ...[vga(62, 62, 58), vga(52, 10, 10), vga(63, 63, 36), vga(5, 5, 8)],
];

/** `u` and `v` run from 0 to 1 across the picture. */
function towerAt(u: number, v: number): number | undefined {
  const fromAxis = Math.abs(u - 0.3);
  if (v > 0.68 && fromAxis < (v - 0.6) * 0.9) return Ink.rock;
  if (v > 0.28 && v < 0.72 && fromAxis < 0.025 + v * 0.06) return Math.floor(v * 11) % 2 ? Ink.white : Ink.red;
  if (v > 0.2 && v <= 0.28 && fromAxis < 0.03) return Ink.lamp;
  return v > 0.12 && v <= 0.2 && fromAxis < (v - 0.12) * 0.65 ? Ink.dark : undefined;
}

function inkAt(x: number, y: number, width: number, height: number): number {
  const [u, v] = [(x + 0.5) / width, (y + 0.5) / height];
  const tower = towerAt(u, v);
  if (tower !== undefined) return tower;
  if (v > 0.66) {
    if (Math.abs(u - 0.74) < (v - 0.6) * 0.3 && (y + (x >> 2)) % 3 === 0) return Ink.sun;
    return (x + y * y * 3) % 23 < 5 && y % 2 === 0 ? Ink.wave : Ink.sea;
  }
  if (((u - 0.74) * (width / height)) ** 2 + (v - 0.52) ** 2 < 0.012) return Ink.sun;
  return Math.min(SKY_SHADES - 1, Math.floor((v / 0.66) * (SKY_SHADES - 1) + BAYER[(y % 4) * 4 + (x % 4)]! / 16));
}

/** Any picture, from a function of its coordinates. */
export function indexedPicture(
  width: number,
  height: number,
  colors: ArrayLike<number>,
  indexAt: (x: number, y: number) => number,
): Image {
  const pixels = new Uint8Array(width * height).map((_, pixel) => indexAt(pixel % width, Math.floor(pixel / width)));
  return { width, height, pixels, model: "indexed", palette: paletteFromColors(colors) };
}

/** A lighthouse at sunset in 16 colours: flat areas, ordered dither and fine detail. */
export function lighthouse(width: number, height: number): Image {
  return indexedPicture(width, height, COLORS, (x, y) => inkAt(x, y, width, height));
}

/** The same scene in RGB565, with a glow that makes neighbouring pixels differ in their low bits. */
export function lighthouse565(width: number, height: number): Image {
  const pixels = new Uint16Array(width * height).map((_, pixel) => {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const color = COLORS[inkAt(x, y, width, height)]!;
    const glow = Math.max(0, 70 - Math.floor(Math.sqrt((x / width - 0.74) ** 2 + (y / height - 0.52) ** 2) * 170));
    const lit = (component: number): number => Math.min(247, component + glow);
    return toRgb565(packColor(lit(redOf(color)), lit(greenOf(color)), blueOf(color)));
  });
  return { width, height, pixels, model: "rgb565" };
}

/** An alpha plane: opaque in the middle, fading to clear in the corners. */
export function vignette(width: number, height: number): Uint8Array {
  return new Uint8Array(width * height).map((_, pixel) => {
    const [u, v] = [((pixel % width) + 0.5) / width - 0.5, (Math.floor(pixel / width) + 0.5) / height - 0.5];
    return Math.max(0, Math.min(255, Math.round((0.36 - (u * u + v * v)) * 1800)));
  });
}

/** 256 distinct colours that 6 bits a channel hold exactly. */
export const RAINBOW: readonly number[] = Array.from({ length: 256 }, (_, index) =>
  vga((index >> 5) * 9, ((index >> 2) & 7) * 9, (index & 3) * 21),
);
