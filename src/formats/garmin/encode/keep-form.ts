import type { Image } from "../../../core/image.js";
import { metaOf } from "../../../core/meta.js";
import { paletteColors } from "../../../core/palette.js";
import { toColors } from "../../../core/rgba.js";
import { colorModelOf, colorModeNamed } from "../color-modes.js";
import { hasAlphaMap, TRANSPARENT_ENTRY } from "../layout.js";
import { GARMIN_BITMAP, type GarminMeta, spellingsSchema } from "../meta.js";
import { alphaFromStored, storedFromAlpha } from "../rows.js";
import { shownColor, storeExactly } from "./nearest.js";
import { respell } from "./spellings.js";
import type { Values } from "./write-block.js";

type Mapped = Values & { map: number[] };

export function highestValue(pixels: Image["pixels"]): number {
  let highest = 0;
  for (let pixel = 0; pixel < pixels.length; pixel++) if (pixels[pixel]! > highest) highest = pixels[pixel]!;
  return highest;
}

function alphaFits({ alpha, premultiplied }: Image, meta: GarminMeta): boolean {
  if (!alpha || !hasAlphaMap(meta)) return !alpha && !hasAlphaMap(meta);
  return premultiplied === true && alpha.every((value) => alphaFromStored(storedFromAlpha(value)) === value);
}

/** The transform map under which the picture's own pixel values show its colours; edited entries are stored anew. */
function mapForValues(image: Image, meta: GarminMeta): number[] | undefined {
  const mode = colorModeNamed(meta.colorMode);
  const { model, palette } = colorModelOf(mode, meta.bpp, meta.map);
  if (image.model !== model || !alphaFits(image, meta)) return undefined;
  if (!palette || !image.palette) return palette ? undefined : [];
  const highest = highestValue(image.pixels);
  if (highest >= 2 ** meta.bpp || highest >= 0xffff) return meta.map.length === 0 && meta.bpp === 16 ? [] : undefined;
  const [before, now] = [paletteColors(palette), paletteColors(image.palette)];
  const shown = (colors: Uint32Array, index: number): number => shownColor(colors[index] ?? 0, 255);
  const map = [...meta.map];
  for (let index = 0; index <= Math.max(highest, meta.map.length - 1); index++) {
    const isSame = shown(now, index) === shown(before, index) || (index > highest && index >= now.length);
    if (isSame && (map.length === 0 || index < map.length)) continue;
    const stored = map.length > 0 ? storeExactly(mode, shown(now, index), false) : undefined;
    if (!stored) return undefined;
    map[index] = stored.value ?? TRANSPARENT_ENTRY;
  }
  return map;
}

/** The picture in the depth and colour mode of the block that it came from, if they still hold it. */
export function keepForm(image: Image, meta: GarminMeta): Mapped | undefined {
  const map = mapForValues(image, meta);
  if (map) return { map, pixels: image.pixels, alpha: image.alpha };
  return respell(toColors(image), meta, metaOf(image, [GARMIN_BITMAP], spellingsSchema)?.spellings ?? "");
}
