import { type ColorMode, colorModes } from "./color-modes.js";
import { isArgb, TRANSPARENT_ENTRY } from "./layout.js";

const LAST_HARDWARE_INDEX = 0x41;

/** What one bitmap gives away of its watch. */
export interface ColorClues {
  flags: number;
  bpp: number;
  map: readonly number[];
  /** Whether any pixel has this value. */
  uses(value: number): boolean;
}

export interface ColorChoice {
  mode: ColorMode;
  /** Finishes "judging by ...". */
  reason: string;
}

const hasEntryOver = (map: readonly number[], limit: number): boolean =>
  map.some((entry) => entry > limit && entry !== TRANSPARENT_ENTRY);

const isPlain = (clues: ColorClues): boolean => clues.map.length === 0 && !isArgb(clues);

/** The pixel values that tell the palettes of a depth apart. */
export const TELLING_VALUES: readonly number[] = [3, 7, 8, 9, 10, 11, 12, 13, 14, 0x3f, 0x40, 0x41, 0xff];

function paletteOfDepth(bpp: number, uses: (value: number) => boolean): ColorMode {
  if (bpp === 16) return colorModes.rgb565;
  if (bpp === 8) {
    const isChronos = (uses(0x40) || uses(0x41) || ((uses(3) || uses(14)) && !uses(0x3f))) && !uses(0xff);
    return isChronos ? colorModes.chronos : colorModes.rgb222;
  }
  if (bpp === 4) return uses(7) && ![8, 9, 10, 11, 12, 13, 14].some(uses) ? colorModes.rgb111 : colorModes.basic14;
  return colorModes.mono;
}

/** The clues of all bitmaps that were built for one watch, in file order. */
export class Siblings {
  private readonly plain: ColorClues[];
  private readonly hasWideColors: boolean;
  private readonly palettes = new Map<number, ColorMode>();

  constructor(all: readonly ColorClues[]) {
    this.plain = all.filter(isPlain);
    this.hasWideColors = all.some(({ bpp, map }) => bpp === 16 || hasEntryOver(map, LAST_HARDWARE_INDEX));
  }

  choose(clues: ColorClues): ColorChoice {
    const depth = isPlain(clues) ? clues.bpp : this.plain[0]?.bpp;
    if (depth === undefined) {
      return this.hasWideColors
        ? { mode: colorModes.rgb565, reason: "the 16-bit values in the file" }
        : { mode: colorModes.rgb222, reason: "the small map entries" };
    }
    if (!this.palettes.has(depth)) {
      const uses = (value: number): boolean => this.plain.some((other) => other.bpp === depth && other.uses(value));
      this.palettes.set(depth, paletteOfDepth(depth, uses));
    }
    return { mode: this.palettes.get(depth)!, reason: `the ${depth}-bit pixel values` };
  }
}

/** The default colour mode. `siblings` is asked only when the bitmap itself does not settle it. */
export function chooseColorMode(clues: ColorClues, siblings = (): Siblings => new Siblings([clues])): ColorChoice {
  const isDirect = clues.map.length === 0 && clues.bpp === 16;
  if (isArgb(clues)) {
    const mode = isDirect || hasEntryOver(clues.map, 0xff) ? colorModes.argb1555 : colorModes.argb2222;
    return { mode, reason: "the ARGB flag" };
  }
  if (isDirect) return { mode: colorModes.rgb565, reason: "the 16-bit pixels" };
  if (hasEntryOver(clues.map, LAST_HARDWARE_INDEX)) return { mode: colorModes.rgb565, reason: "the map entries" };
  return siblings().choose(clues);
}
