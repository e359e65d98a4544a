import { colorName } from "../../core/color.js";
import { UsageError } from "../../core/errors.js";
import type { Image } from "../../core/image.js";
import { paletteColors, paletteFromColors } from "../../core/palette.js";
import { toColors } from "../../core/rgba.js";
import { inFormOf, visible, withColors } from "./pixel-form.js";

/** New colours by old, both 0xRRGGBBAA. All apply at once, so two colours can be swapped. */
export type Replacements = ReadonlyMap<number, number>;

const COLOR = String.raw`\s*#?([\da-f]{6}(?:[\da-f]{2})?)\s*`;
const RULE = new RegExp(`^${COLOR}=${COLOR}$`, "i");

/** Reads rules such as `#FF0000=#00FF00`. A colour may have two more digits, for alpha. */
export function parseReplacements(rules: readonly string[]): Replacements {
  const replacements = new Map<number, number>();
  for (const rule of rules) {
    const [from, to] = (RULE.exec(rule)?.slice(1) ?? []).map((digits) => Number.parseInt(digits.padEnd(8, "f"), 16));
    if (from === undefined || to === undefined) {
      throw new UsageError(`"${rule}" is no replacement; expected '#RRGGBB=#RRGGBB', such as '#FF0000=#00FF00'`);
    }
    if ((replacements.get(visible(from)) ?? to) !== to) {
      throw new UsageError(`${colorName(from)} is given two different replacements`);
    }
    replacements.set(visible(from), to);
  }
  return replacements;
}

/** Pixels move to an entry that has their new colour already; if there is none, their own entry changes. */
function replaceEntries(image: Image, palette: Uint8Array, replacements: Replacements): Image {
  const entries = paletteColors(palette);
  const used = new Set(image.pixels);
  const homes = new Map<number, number>();
  entries.forEach((color, index) => {
    const home = homes.get(visible(color));
    const better = home === undefined || (!used.has(home) && used.has(index));
    if (better && !replacements.has(visible(color))) homes.set(visible(color), index);
  });
  const moves = Array.from(entries, (color, index) => {
    const to = replacements.get(visible(color));
    if (to === undefined || to === color || !used.has(index)) return index;
    if (!homes.has(visible(to))) {
      homes.set(visible(to), index);
      entries[index] = to;
    }
    return homes.get(visible(to))!;
  });
  return { ...image, palette: paletteFromColors(entries), pixels: image.pixels.map((index) => moves[index] ?? index) };
}

export interface Replaced {
  image: Image;
  /** The old colours that some pixel had. */
  found: Set<number>;
}

/** A copy with colours replaced. It keeps its metadata, and its palette order or pixel layout where it can. */
export function replaceColors(image: Image, replacements: Replacements): Replaced {
  const found = new Set<number>();
  const colors = toColors(image, { keepHidden: true }).map((color) => {
    const to = replacements.get(visible(color));
    if (to !== undefined) found.add(visible(color));
    return to ?? color;
  });
  if (found.size === 0) return { image, found };
  const { palette, width, height } = image;
  if (palette && !image.alpha && image.pixels.every((index) => index < palette.length >> 2)) {
    return { image: replaceEntries(image, palette, replacements), found };
  }
  const stored = inFormOf(image, colors, width, height);
  return { image: stored ? { ...image, ...stored } : withColors(image, colors), found };
}
