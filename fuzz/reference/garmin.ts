import { type Block, readBlock, TRANSPARENT } from "./garmin-block.js";
import { demand, from5Bits, from6Bits, type Picture, rgba } from "./picture.js";

/** Red, green, blue and alpha; undefined is transparent. */
type Color = [number, number, number, number] | undefined;

const BASIC14 = [0x3f, 0x2a, 0x15, 0x00, 0x30, 0x20, 0x34, 0x33, 0x38, 0x12, 0x0c, 0x08, 0x0b, 0x03];
const OTHER_RGB222 = Array.from({ length: 64 }, (_, value) => value).filter((value) => !BASIC14.includes(value));

const rgb222 = (value: number | undefined): Color =>
  value === undefined || value > 63 ? undefined : [(value >> 4) * 85, ((value >> 2) & 3) * 85, (value & 3) * 85, 255];

function divideBy(alpha: number, color: Color): Color {
  if (!color || alpha === 0) return undefined;
  const divide = (component: number): number => Math.min(255, Math.floor((component * 255 + (alpha >> 1)) / alpha));
  return [divide(color[0]), divide(color[1]), divide(color[2]), alpha];
}

const MODES = {
  argb2222: (value) => divideBy(((value >> 6) & 3) * 85, rgb222(value & 63)),
  argb1555: (value) =>
    value & 0x8000
      ? [from5Bits((value >> 10) & 31), from5Bits((value >> 5) & 31), from5Bits(value & 31), 255]
      : undefined,
  rgb565: (value) =>
    value % 0x10000 === 0xffff
      ? undefined
      : [from5Bits((value >> 11) & 31), from6Bits((value >> 5) & 63), from5Bits(value & 31), 255],
  rgb222,
  basic14: (value) => rgb222(BASIC14[value]),
  chronos: (value) => rgb222(value < 16 ? BASIC14[value] : OTHER_RGB222[value - 16]),
  rgb111: (value) => (value > 7 ? undefined : [(value >> 2) * 255, ((value >> 1) & 1) * 255, (value & 1) * 255, 255]),
  mono: (value) => (value > 1 ? undefined : [value * 255, value * 255, value * 255, 255]),
} satisfies Record<string, (value: number) => Color>;

type Mode = keyof typeof MODES;

const hasEntryOver = ({ map }: Block, limit: number): boolean =>
  map.some((entry) => entry !== TRANSPARENT && entry > limit);
const isPlain = (block: Block): boolean => block.map.length === 0 && !block.isArgb;

function modeOfPlain(bpp: number, values: Set<number>): Mode {
  if (bpp === 16) return "rgb565";
  if (bpp < 4) return "mono";
  if (bpp === 4)
    return values.has(7) && ![8, 9, 10, 11, 12, 13, 14].some((value) => values.has(value)) ? "rgb111" : "basic14";
  const hasHighValue = values.has(0x40) || values.has(0x41);
  const lacksWhite = (values.has(0x03) || values.has(0x0e)) && !values.has(0x3f);
  return !values.has(0xff) && (hasHighValue || lacksWhite) ? "chronos" : "rgb222";
}

function chooseMode(block: Block, all: Block[]): Mode {
  const isDirect16 = block.map.length === 0 && block.bpp === 16;
  if (block.isArgb) return hasEntryOver(block, 0xff) || isDirect16 ? "argb1555" : "argb2222";
  if (hasEntryOver(block, 0x41) || isDirect16) return "rgb565";
  const witness = isPlain(block) ? block : all.find(isPlain);
  if (!witness) return all.some((other) => other.bpp === 16 || hasEntryOver(other, 0x41)) ? "rgb565" : "rgb222";
  const values = new Set<number>();
  for (const other of all) {
    if (isPlain(other) && other.bpp === witness.bpp) for (const value of other.values) values.add(value);
  }
  return modeOfPlain(witness.bpp, values);
}

/** `all` is the bitmaps of the same program, this one included. */
export function paintBlock(block: Block, all: Block[]): Picture {
  const { width, height, map, alpha } = block;
  const toColor: (value: number) => Color = MODES[chooseMode(block, all)];
  const colors = block.values.map((stored, pixel) => {
    const value = map.length > 0 ? map[stored] : stored;
    demand(value !== undefined, "an index is past the transform map");
    let color = value === TRANSPARENT ? undefined : toColor(value);
    // No file shows an alpha map beside ARGB colours. Where the map is opaque, the colour keeps its own alpha.
    if (alpha && alpha[pixel] !== 0) color = divideBy(Math.min(255, 2 * Math.max(0, 128 - alpha[pixel]!)), color);
    return color ? rgba(color[0], color[1], color[2], color[3]) : 0;
  });
  return { width, height, colors };
}

export function readGarmin(bytes: Uint8Array): Picture {
  const block = readBlock(bytes);
  return paintBlock(block, [block]);
}
