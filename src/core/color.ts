/** A colour is an unsigned 0xRRGGBBAA. */
export const packColor = (red: number, green: number, blue: number, alpha = 255): number =>
  ((red << 24) | (green << 16) | (blue << 8) | alpha) >>> 0;

export const redOf = (color: number): number => color >>> 24;
export const greenOf = (color: number): number => (color >>> 16) & 0xff;
export const blueOf = (color: number): number => (color >>> 8) & 0xff;
export const alphaOf = (color: number): number => color & 0xff;

export const withAlpha = (color: number, alpha: number): number => ((color & ~0xff) | alpha) >>> 0;

export const expand5 = (value: number): number => (value << 3) | (value >> 2);
export const expand6 = (value: number): number => ((value << 2) | (value >> 4)) & 0xff;

export const fromRgb565 = (value: number): number =>
  packColor(expand5(value >> 11), expand6((value >> 5) & 63), expand5(value & 31));

/** Drops low bits, which undoes `fromRgb565` exactly. */
export const toRgb565 = (color: number): number =>
  ((redOf(color) >> 3) << 11) | ((greenOf(color) >> 2) << 5) | (blueOf(color) >> 3);

export const fromArgb1555 = (value: number): number =>
  packColor(expand5((value >> 10) & 31), expand5((value >> 5) & 31), expand5(value & 31), value & 0x8000 ? 255 : 0);

/** Undoes a multiplication of the colour by `alpha`. */
export function unpremultiply(color: number, alpha: number): number {
  if (alpha === 0) return withAlpha(color, 0);
  const restore = (component: number): number => Math.min(255, Math.floor((component * 255 + (alpha >> 1)) / alpha));
  return packColor(restore(redOf(color)), restore(greenOf(color)), restore(blueOf(color)), alpha);
}

/** `#RRGGBB`, with alpha only when the colour is not opaque. */
export function colorName(color: number): string {
  const digits = color.toString(16).toUpperCase().padStart(8, "0");
  return `#${alphaOf(color) === 255 ? digits.slice(0, 6) : digits}`;
}
