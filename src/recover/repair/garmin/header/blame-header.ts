import type { Header } from "../../../../formats/garmin/header.js";
import {
  alphaStart,
  Flag,
  type Layout,
  MAP_ENTRY_SIZE,
  paddingFill,
  rowsStart,
} from "../../../../formats/garmin/layout.js";
import { firstOver } from "../../../../formats/garmin/pixel-checks.js";
import { strayPadding, unpackRows } from "../../../../formats/garmin/rows.js";
import { likeness } from "../../likeness.js";
import { entriesAtStart } from "./clues.js";
import { LAYOUT_FIELDS } from "./find-layout.js";

const CLEARLY_MORE = 1.1;

/** Whether the rows are clearly more alike at the stated stride. A multiple of the true one may be, in dither. */
function keepsStatedStride(stated: Layout, found: Layout, body: Uint8Array): boolean {
  const rows = body.subarray(rowsStart(stated), alphaStart(found));
  const [atStated, atFound] = [likeness(rows, stated.stride), likeness(rows, found.stride)];
  // In a mostly plain picture both are near 1, and only the differences tell.
  const isClear = atStated > atFound * CLEARLY_MORE || 1 - atFound > (1 - atStated) * CLEARLY_MORE;
  return stated.stride % found.stride !== 0 && isClear;
}

function hasIndexPastMap(layout: Layout, body: Uint8Array): boolean {
  if (layout.mapEntries === 0) return false;
  const pixels = new (layout.bpp === 16 ? Uint16Array : Uint8Array)(layout.width * layout.height);
  unpackRows(body, layout, pixels, pixels.length);
  return firstOver(pixels, layout.mapEntries - 1) >= 0;
}

/** Whether a body that is not of the stated size is better explained by one wrong field than by wrong data. */
export function blamesHeader(stated: Header, found: Layout, body: Uint8Array): boolean {
  const changed = LAYOUT_FIELDS.filter(
    (field) => found[field] !== (field === "flags" ? stated.flags & ~Flag.compressed : stated[field]),
  );
  // Changed codes can make a whole row more or less, but a changed field hardly makes a picture square.
  if (changed.length !== 1 || (changed[0] === "height" && stated.width === stated.height)) return false;
  // If the header alone is wrong, the body is a healthy one.
  if (hasIndexPastMap(found, body)) return false;
  const isPadded = (): boolean => strayPadding(body, found, paddingFill(found)).rows === 0;
  if (changed[0] === "stride") return isPadded() && !keepsStatedStride(stated, found, body);
  if (changed[0] === "width") return isPadded();
  if (changed[0] !== "mapEntries") return true;
  const most = entriesAtStart(body);
  return (
    stated.mapEntries > most + 1 ||
    (found.mapEntries <= most && body.subarray(rowsStart(stated), found.mapEntries * MAP_ENTRY_SIZE).some(Boolean))
  );
}
