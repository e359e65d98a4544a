import { UsageError } from "../../core/errors.js";
import type { Image } from "../../core/image.js";
import { paletteColors } from "../../core/palette.js";
import { colorReader } from "../../core/rgba.js";
import { Trust } from "../../core/trust.js";
import { grouped } from "../../core/wording.js";
import { clipRegion, type Region } from "./region.js";

const MOST_COLORS = 2 ** 20;

export interface ColorUse {
  /** 0xRRGGBBAA. Everything of alpha 0 counts as the one colour 0. */
  color: number;
  count: number;
  /** Of the counted pixels, from 0 to 1. */
  share: number;
  /** The palette entries through which it is used. */
  indices: number[];
  /** The smallest rectangle around its pixels. */
  bounds: Region;
  /** Its first pixels in reading order, as x and y, up to the number asked for. */
  positions: [number, number][];
}

export interface PaletteUse {
  entries: number;
  /** Entries that no counted pixel has. */
  unused: { index: number; color: number }[];
  /** Colours that stand in the palette more than once. */
  duplicates: { color: number; indices: number[] }[];
}

export interface ColorCounts {
  /** What was counted: the part of the region that lies in the picture. Absent when that is nothing. */
  region?: Region;
  pixels: number;
  /** Pixels that a damaged file lacks. They have no colour, and are not among `pixels`. */
  missing: number;
  /** The most frequent first. */
  colors: ColorUse[];
  palette?: PaletteUse;
}

function paletteUse(palette: Uint8Array, colors: readonly ColorUse[]): PaletteUse {
  const used = new Set(colors.flatMap(({ indices }) => indices));
  const entries = Array.from(paletteColors(palette), (color, index) => ({ index, color }));
  const places = new Map<number, number[]>();
  for (const { index, color } of entries) {
    if (!places.has(color)) places.set(color, []);
    places.get(color)!.push(index);
  }
  return {
    entries: entries.length,
    unused: entries.filter(({ index }) => !used.has(index)),
    duplicates: [...places].filter(([, indices]) => indices.length > 1).map(([color, indices]) => ({ color, indices })),
  };
}

function useOf(uses: Map<number, ColorUse>, color: number, x: number, y: number): ColorUse {
  const known = uses.get(color);
  if (known) return known;
  if (uses.size === MOST_COLORS) {
    throw new UsageError(`the picture has more than ${grouped(MOST_COLORS)} colours; list a part of it with --region`);
  }
  const use = { color, count: 0, share: 0, indices: [], bounds: { x1: x, y1: y, x2: x, y2: y }, positions: [] };
  uses.set(color, use);
  return use;
}

function tally(image: Image, { x1, y1, x2, y2 }: Region, maxPositions: number): ColorUse[] {
  const uses = new Map<number, ColorUse>();
  const readColors = colorReader(image);
  const row = new Uint32Array(x2 - x1 + 1);
  for (let y = y1; y <= y2; y++) {
    readColors(row, y * image.width + x1);
    for (let x = x1, pixel = y * image.width + x1; x <= x2; x++, pixel++) {
      if (image.trust?.[pixel] === Trust.missing) continue;
      const use = useOf(uses, row[x - x1]!, x, y);
      if (use.count++ < maxPositions) use.positions.push([x, y]);
      use.bounds.x1 = Math.min(use.bounds.x1, x);
      use.bounds.x2 = Math.max(use.bounds.x2, x);
      use.bounds.y2 = y;
      const value = image.pixels[pixel]!;
      if (image.model === "indexed" && !use.indices.includes(value)) use.indices.push(value);
    }
  }
  return [...uses.values()];
}

/** Counts the colours of a picture, or of a region of it. */
export function countColors(image: Image, options: { region?: Region; maxPositions?: number } = {}): ColorCounts {
  const region = clipRegion(image, options.region);
  if (!region) return { pixels: 0, missing: 0, colors: [] };
  const colors = tally(image, region, options.maxPositions ?? 0).sort((a, b) => b.count - a.count || a.color - b.color);
  const pixels = colors.reduce((sum, { count }) => sum + count, 0);
  for (const use of colors) {
    use.share = use.count / pixels;
    use.indices.sort((a, b) => a - b);
  }
  const missing = (region.x2 - region.x1 + 1) * (region.y2 - region.y1 + 1) - pixels;
  const palette = image.model === "indexed" && image.palette ? paletteUse(image.palette, colors) : undefined;
  return { region, pixels, missing, colors, palette };
}
