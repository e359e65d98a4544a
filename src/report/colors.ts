import { alphaOf, blueOf, colorName, greenOf, redOf } from "../core/color.js";
import type { Image } from "../core/image.js";
import { grouped, plural } from "../core/wording.js";
import { type ColorCounts, type ColorUse, countColors, type PaletteUse } from "../formats/colors/count.js";
import { clipRegion, type Region, regionName } from "../formats/colors/region.js";
import type { Colors } from "../system/terminal.js";

/** A region of more pixels than this gets no list of positions, only each colour's bounds. */
const LARGEST_LISTED_REGION = 2 ** 20;
const POSITIONS_A_LINE = 16;
const INDEX_WIDTH = 11;

export interface ColorsJson {
  region?: Region;
  pixels: number;
  missingPixels: number;
  colors: (Pick<ColorUse, "count" | "share" | "bounds"> &
    Partial<Pick<ColorUse, "indices" | "positions">> & { color: string })[];
  palette?: {
    entries: number;
    unused: { index: number; color: string }[];
    duplicates: { color: string; indices: number[] }[];
  };
}

function listsPositions(image: Image, region?: Region): boolean {
  const part = region && clipRegion(image, region);
  return part !== undefined && (part.x2 - part.x1 + 1) * (part.y2 - part.y1 + 1) <= LARGEST_LISTED_REGION;
}

/** Each colour with its count and bounds; for a region, with the position of every pixel too. */
export function colorsJson(image: Image, region?: Region): ColorsJson {
  const listed = listsPositions(image, region);
  const counts = countColors(image, { region, maxPositions: listed ? LARGEST_LISTED_REGION : 0 });
  const { palette } = counts;
  return {
    region: counts.region,
    pixels: counts.pixels,
    missingPixels: counts.missing,
    colors: counts.colors.map(({ color, indices, positions, ...use }) => ({
      color: colorName(color),
      ...use,
      indices: palette && indices,
      positions: listed ? positions : undefined,
    })),
    palette: palette && {
      entries: palette.entries,
      unused: palette.unused.map(({ index, color }) => ({ index, color: colorName(color) })),
      duplicates: palette.duplicates.map(({ color, indices }) => ({ color: colorName(color), indices })),
    },
  };
}

/** Ascending numbers, with runs written as `4-9`. */
function ranges(numbers: readonly number[]): string[] {
  const items: string[] = [];
  for (let start = 0, end = 0; start < numbers.length; start = ++end) {
    while (numbers[end + 1] === numbers[end]! + 1) end++;
    items.push(end === start ? `${numbers[start]}` : `${numbers[start]}-${numbers[end]}`);
  }
  return items;
}

function* wrapped(lead: string, items: readonly string[], columns: number): Generator<string> {
  let line = lead;
  for (const item of items) {
    if (line.length + 1 + item.length > columns) {
      yield line;
      line = "   ";
    }
    line += ` ${item}`;
  }
  yield line;
}

/** As many whole items as fit; `more` says that there are others besides. */
function fitted(items: readonly string[], width: number, more = false): string {
  let shown = items.length;
  const text = (): string => [...items.slice(0, shown), ...(more || shown < items.length ? ["…"] : [])].join(" ");
  while (shown > 1 && text().length > width) shown--;
  return text();
}

function swatch(color: number, colors: Colors): string {
  if (!colors.isColorSupported) return "";
  if (alphaOf(color) === 0) return `${colors.dim("░░")} `;
  return `\x1b[48;2;${redOf(color)};${greenOf(color)};${blueOf(color)}m  \x1b[49m `;
}

const percent = (share: number): string => (share < 0.00005 ? "<0.01%" : `${(share * 100).toFixed(2)}%`);

function* tableLines(counts: ColorCounts, listed: boolean, colors: Colors, columns: number): Generator<string> {
  const countWidth = Math.max("pixels".length, grouped(counts.colors[0]!.count).length);
  const cells = (name: string, count: string, share: string, indices: string): string => {
    const index = counts.palette ? `${indices.padEnd(INDEX_WIDTH)}  ` : "";
    return `${name.padEnd(9)}  ${count.padStart(countWidth)}  ${share.padStart(7)}  ${index}`;
  };
  const margin = colors.isColorSupported ? "     " : "  ";
  yield margin + colors.dim(`${cells("colour", "pixels", "share", "index")}${listed ? "at" : "within"}`);
  for (const { color, count, share, indices, bounds, positions } of counts.colors) {
    const start = cells(colorName(color), grouped(count), percent(share), fitted(ranges(indices), INDEX_WIDTH));
    const room = columns - margin.length - start.length;
    const where = listed ? fitted(positions.map(String), room, count > positions.length) : regionName(bounds);
    yield `  ${swatch(color, colors)}${start}${where}`;
  }
}

function* paletteLines({ entries, unused, duplicates }: PaletteUse, scope: string, columns: number): Generator<string> {
  const repeated = plural(duplicates.length, "duplicate colour");
  yield `Palette: ${plural(entries, "entry", "entries")}, ${grouped(unused.length)} unused${scope}, ${repeated}`;
  if (unused.length > 0) yield* wrapped("  unused:", ranges(unused.map(({ index }) => index)), columns);
  for (const { color, indices } of duplicates) {
    yield* wrapped(`  duplicate ${colorName(color)}:`, ranges(indices), columns);
  }
}

export interface ColorLineOptions {
  region?: Region;
  colors: Colors;
  columns: number;
}

/** A table of a picture's colours, the most frequent first, and what its palette has unused or twice. */
export function* colorLines(image: Image, { region, colors, columns }: ColorLineOptions): Generator<string> {
  const counts = countColors(image, { region, maxPositions: region ? POSITIONS_A_LINE : 0 });
  if (region && !counts.region) {
    yield `Region ${regionName(region)} lies outside the ${image.width}x${image.height} picture`;
    return;
  }
  const scope = region && counts.region ? ` of region ${regionName(counts.region)}` : "";
  const missing = counts.missing > 0 ? ` (${grouped(counts.missing)} more are missing)` : "";
  yield colors.bold(`${plural(counts.colors.length, "colour")} in ${plural(counts.pixels, "pixel")}${scope}${missing}`);
  if (counts.colors.length > 0) yield* tableLines(counts, region !== undefined, colors, columns);
  if (counts.palette) yield* paletteLines(counts.palette, region ? " in the region" : "", columns);
}
