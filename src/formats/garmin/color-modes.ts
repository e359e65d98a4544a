import { fromArgb1555, fromRgb565, packColor, unpremultiply, withAlpha } from "../../core/color.js";
import { UsageError } from "../../core/errors.js";
import type { Image } from "../../core/image.js";
import { paletteFromColors } from "../../core/palette.js";
import { TRANSPARENT_ENTRY } from "./layout.js";

/** A watch's palette or colour layout. */
export interface ColorMode {
  name: string;
  /** The depth of a bitmap that has no transform map. */
  bpp: number;
  /** Blocks in this mode carry the ARGB flag. */
  argb: boolean;
  /** The value that is written for a transparent pixel. */
  transparent?: number;
  /** How colours are rounded, in words. */
  precision: string;
  /** For a 16-bit layout. */
  model?: "rgb565-keyed" | "argb1555";
  /** 0xRRGGBBAA. */
  colorOf(value: number): number;
}

const fromRgb222 = (value: number): number =>
  packColor(((value >> 4) & 3) * 85, ((value >> 2) & 3) * 85, (value & 3) * 85);

const expand3 = (value: number): number => Math.round((value * 255) / 7);

const RGB222 = Array.from({ length: 64 }, (_, value) => value);
const BASIC14 = [0x3f, 0x2a, 0x15, 0x00, 0x30, 0x20, 0x34, 0x33, 0x38, 0x12, 0x0c, 0x08, 0x0b, 0x03];
const CHRONOS = [...BASIC14, undefined, undefined, ...RGB222.filter((value) => !BASIC14.includes(value))];
const RGB111 = [0x00, 0x03, 0x0c, 0x0f, 0x30, 0x33, 0x3c, 0x3f];

/** `colors` are RGB222 values. Any value that has none is transparent. */
function hardwarePalette(
  name: string,
  bpp: number,
  transparent: number,
  colors: readonly (number | undefined)[],
): ColorMode {
  const precision = `the ${colors.filter((color) => color !== undefined).length} colours of ${name}`;
  const colorOf = (value: number): number => (colors[value] === undefined ? 0 : fromRgb222(colors[value]));
  return { name, bpp, argb: false, transparent, precision, colorOf };
}

export const colorModes = {
  mono: hardwarePalette("mono", 1, 3, [0x00, 0x3f]),
  rgb111: hardwarePalette("rgb111", 4, 15, RGB111),
  basic14: hardwarePalette("basic14", 4, 15, BASIC14),
  rgb222: hardwarePalette("rgb222", 8, 0xff, RGB222),
  chronos: hardwarePalette("chronos", 8, 14, CHRONOS),
  rgb565: {
    name: "rgb565",
    bpp: 16,
    argb: false,
    transparent: 0xffff,
    precision: "RGB565 (in which white is #FFFBFF)",
    model: "rgb565-keyed",
    colorOf: (value) => withAlpha(fromRgb565(value & 0xffff), (value & 0xffff) === 0xffff ? 0 : 255),
  },
  argb2222: {
    name: "argb2222",
    bpp: 8,
    argb: true,
    transparent: 0,
    precision: "2 bits a channel",
    colorOf: (value) => unpremultiply(fromRgb222(value), ((value >> 6) & 3) * 85),
  },
  argb1555: {
    name: "argb1555",
    bpp: 16,
    argb: true,
    transparent: 0,
    precision: "5 bits a channel",
    model: "argb1555",
    colorOf: fromArgb1555,
  },
  rgb332: {
    name: "rgb332",
    bpp: 8,
    argb: false,
    precision: "3 bits of red and green and 2 of blue",
    colorOf: (value) => packColor(expand3((value >> 5) & 7), expand3((value >> 2) & 7), (value & 3) * 85),
  },
} as const satisfies Record<string, ColorMode>;

export const COLOR_MODE_NAMES: readonly string[] = Object.keys(colorModes);
const MODES_BY_NAME = new Map<string, ColorMode>(Object.entries(colorModes));

export function colorModeNamed(name: string): ColorMode {
  const mode = MODES_BY_NAME.get(name);
  if (mode) return mode;
  throw new UsageError(`unknown colour mode "${name}"; the modes are ${COLOR_MODE_NAMES.join(", ")}`);
}

export const entryColor = (mode: ColorMode, entry: number): number =>
  entry === TRANSPARENT_ENTRY || (entry > 0xff && !mode.model) ? 0 : mode.colorOf(entry);

/** How the pixel values of a block become colours. */
export function colorModelOf(mode: ColorMode, bpp: number, map: readonly number[]): Pick<Image, "model" | "palette"> {
  if (map.length === 0 && bpp === 16 && mode.model) return { model: mode.model };
  const colors = new Uint32Array(map.length || 1 << Math.min(bpp, 8));
  for (let index = 0; index < colors.length; index++) colors[index] = entryColor(mode, map[index] ?? index);
  return { model: "indexed", palette: paletteFromColors(colors) };
}
