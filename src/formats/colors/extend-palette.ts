import type { Image } from "../../core/image.js";
import { paletteColors, paletteFromColors } from "../../core/palette.js";
import { distinctColors } from "./distinct.js";
import { inFormOf, visible } from "./pixel-form.js";

const BYTE_INDICES = 256;

export interface Extension {
  /** The picture, in the original's palette; absent when the new colours find no room. */
  image?: Image;
  /** How many colours the palette lacked. */
  added: number;
}

/** Entries that can be given away, the cheapest last: repeats of a needed colour, then colours that are not needed. */
function spareEntries(entries: readonly number[], needed: Uint32Array): { repeats: number[]; free: Set<number> } {
  const met = new Map(Array.from(needed, (color) => [color, false]));
  const repeats: number[] = [];
  const free = new Set<number>();
  entries.map(visible).forEach((color, index) => {
    if (!met.has(color)) free.add(index);
    else if (met.get(color)) repeats.push(index);
    else met.set(color, true);
  });
  return { repeats, free };
}

/**
 * Stores `wanted` in the palette of an indexed `original`, whose entries keep their places. A new colour takes the entry
 * that its pixel had if that is now free, or else a new entry, or else the last one that is not needed.
 */
export function extendPalette(original: Image, wanted: Uint32Array, width: number, height: number): Extension {
  const entries = [...paletteColors(original.palette!)];
  const room = Math.max(BYTE_INDICES, entries.length);
  const known = new Set(entries.map(visible));
  const colors = wanted.map(visible);
  const needed = distinctColors(colors);
  const added = needed.filter((color) => !known.has(color));
  if (needed.length > room) return { added: added.length };
  const lacking = new Set(added);
  const { repeats, free } = spareEntries(entries, needed);
  if (original.width === width && original.height === height) {
    original.pixels.forEach((index, pixel) => {
      if (free.has(index) && lacking.delete(colors[pixel]!) && free.delete(index)) entries[index] = colors[pixel]!;
    });
  }
  const spare = [...repeats, ...free];
  for (const color of lacking) entries[entries.length < room ? entries.length : spare.pop()!] = color;
  const image = inFormOf({ ...original, palette: paletteFromColors(entries) }, wanted, width, height);
  return { image, added: added.length };
}
