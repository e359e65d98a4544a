import { packColor } from "../../../core/color.js";
import type { Image } from "../../../core/image.js";
import { plural } from "../../../core/wording.js";
import { chooseColorMode } from "../../../formats/garmin/color-choice.js";
import { type ColorMode, colorModelOf, colorModeNamed } from "../../../formats/garmin/color-modes.js";
import { store } from "../../../formats/garmin/encode/nearest.js";
import { writeBlock } from "../../../formats/garmin/encode/write-block.js";
import {
  alphaStart,
  hasAlphaMap,
  MAP_ENTRY_SIZE,
  positionOf,
  TRANSPARENT_ENTRY,
} from "../../../formats/garmin/layout.js";
import type { Storage } from "../../../formats/garmin/meta.js";
import { mapOf } from "../../../formats/garmin/picture.js";
import { alphaFromStored, CLEAR, unpackRows } from "../../../formats/garmin/rows.js";
import { commonActions } from "../actions.js";
import { Origin } from "../mask.js";
import { garminActions } from "./actions.js";
import type { BlockJob, Draft } from "./draft.js";
import { fillPlanes } from "./fill-planes.js";
import { likeMeta } from "./header/mend-header.js";
import { isMapEntry } from "./rows/body-model.js";

export interface MendedBlock {
  bytes: Uint8Array;
  mask: Uint8Array;
}

/** The `Origin` of each map entry. One that is no colour value is lost. */
function entryOrigins({ layout, bytes, origins }: Draft): number[] {
  return Array.from({ length: layout.mapEntries }, (_, index) => {
    const at = index * MAP_ENTRY_SIZE;
    return isMapEntry(bytes, at) ? Math.max(...origins.subarray(at, at + MAP_ENTRY_SIZE)) : Origin.filled;
  });
}

function replaceLostEntries(job: BlockJob, map: number[], lost: readonly number[], mode: ColorMode): void {
  const lent = likeMeta(job)?.map ?? [];
  for (const index of lost) {
    const level = Math.round(((index + 0.5) / map.length) * 255);
    map[index] = lent[index] ?? store(mode, packColor(level, level, level), false).value ?? TRANSPARENT_ENTRY;
  }
  const borrowed = lost.filter((index) => index < lent.length).length;
  const entries = (count: number): string => plural(count, "lost map entry", "lost map entries");
  if (borrowed > 0) job.act(commonActions.paletteBorrowed, `${entries(borrowed)} taken from the healthy file`);
  if (borrowed < lost.length)
    job.act(commonActions.paletteGrey, `${entries(lost.length - borrowed)} made grey; --like can lend colours`);
}

/** Gives up values that no healthy block has, and counts them. */
function giveUp(values: Uint8Array | Uint16Array, highest: number, mask: Uint8Array): number {
  let count = 0;
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (values[pixel]! <= highest) continue;
    if (mask[pixel] !== Origin.filled) count++;
    [values[pixel], mask[pixel]] = [0, Origin.filled];
  }
  return count;
}

function colorPlane({ layout, bytes, origins }: Draft): { pixels: Uint8Array | Uint16Array; mask: Uint8Array } {
  const count = layout.width * layout.height;
  const pixels = layout.bpp === 16 ? new Uint16Array(count) : new Uint8Array(count);
  unpackRows(bytes, layout, pixels, count);
  const lastByte = layout.bpp === 16 ? 1 : 0;
  const mask = new Uint8Array(count).map((_, pixel) => {
    const at = positionOf(layout, pixel);
    return Math.max(origins[at]!, origins[at + lastByte]!);
  });
  return { pixels, mask };
}

/** Makes up what the draft lacks and writes the block. Undefined when not one pixel is left. */
export function finish(
  job: BlockJob,
  draft: Draft,
  storage: Pick<Storage, "lzw" | "sizeExcess">,
): MendedBlock | undefined {
  const { layout } = draft;
  const { pixels, mask: colorMask } = colorPlane(draft);
  const stored = hasAlphaMap(layout) ? draft.bytes.slice(alphaStart(layout)) : undefined;
  const alphaMask = stored && draft.origins.slice(alphaStart(layout));
  const impossible =
    giveUp(pixels, (layout.mapEntries || 0x10000) - 1, colorMask) +
    (stored && alphaMask ? giveUp(stored, CLEAR, alphaMask) : 0);
  if (colorMask.every((origin) => origin === Origin.filled)) return undefined;
  if (impossible > 0)
    job.act(garminActions.overwritten, `${plural(impossible, "value")} past the transform map or the range of alpha`);

  const map = mapOf(layout, draft.bytes);
  const origins = entryOrigins(draft);
  const lost = [...origins.keys()].filter((index) => origins[index] === Origin.filled);
  // With lost entries at their highest, a map that is lost whole passes for RGB565, the commonest.
  const known = map.map((entry, index) =>
    origins[index] === Origin.filled ? (lost.length === map.length ? 0xffdf : 0) : entry,
  );
  const clues = { ...layout, map: known, uses: (value: number) => pixels.includes(value) };
  const mode = job.limits.colorMode ? colorModeNamed(job.limits.colorMode) : chooseColorMode(clues).mode;
  replaceLostEntries(job, map, lost, mode);

  const { width, height } = layout;
  const alpha = stored?.map(alphaFromStored);
  const image: Image = {
    width,
    height,
    pixels,
    alpha,
    ...colorModelOf(mode, layout.bpp, map.slice(0, 2 ** layout.bpp)),
  };
  const mask = fillPlanes(job, image, colorMask, alphaMask);
  // A pixel is no surer than its colour.
  if (origins.some(Boolean))
    for (let pixel = 0; pixel < mask.length; pixel++)
      mask[pixel] = Math.max(mask[pixel]!, origins[pixels[pixel]!] ?? 0);
  return { bytes: writeBlock({ ...layout, ...storage, map, pixels, alpha }), mask };
}
