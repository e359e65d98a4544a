import type { Match } from "../../core/format.js";
import { parse } from "../../core/kaitai/parse.js";
import { AlicesoftAldSpec } from "../../generated/specs/alicesoft_ald.js";
import { finalFooterSector, readPointerTable, readSlots } from "./pointers.js";
import { ENTRY_FIELDS_SIZE, SECTOR, SLOT_SIZE, sectorsFor } from "./sectors.js";

/** Both tables together are far smaller than this in any archive. */
const LAST_SECTOR_OF_FIRST_ENTRY = 4096;

function entryFills(bytes: Uint8Array, sector: number, nextSector: number): boolean {
  if ((sector + 1) * SECTOR > bytes.length) return false;
  const { lenHeader = 0, lenData = 0 } = parse(AlicesoftAldSpec, "entry", bytes.subarray(sector * SECTOR)).value;
  return (
    lenHeader > ENTRY_FIELDS_SIZE && lenHeader <= 2 * SECTOR && sectorsFor(lenHeader + lenData) === nextSector - sector
  );
}

/** A volume has no signature at its start: it is known by its footer, or by a first entry that fits its pointers. */
export function probeAld(bytes: Uint8Array): Match | undefined {
  if (bytes.length < 2 * SLOT_SIZE) return undefined;
  const footerSector = finalFooterSector(bytes);
  const [first = 0, second = 0] = readSlots(bytes, 2).sectors;
  if (first < 1 || first > LAST_SECTOR_OF_FIRST_ENTRY) return footerSector ? "likely" : undefined;
  if (footerSector) return "certain";
  if (entryFills(bytes, first, second)) return "likely";
  const { sectors, pointers, disguise } = readPointerTable(bytes);
  if (disguise && !disguise.isKnown) return undefined;
  const rise = pointers.every((pointer, index) => pointer > (pointers[index - 1] ?? sectors));
  const isTidy = rise && pointers.length >= 2 && sectors === sectorsFor((pointers.length + 1) * SLOT_SIZE);
  return isTidy && bytes.length >= sectors * SECTOR ? "likely" : "weak";
}
