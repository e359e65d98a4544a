import type { AlicesoftAldFooter, AlicesoftAldLink } from "../../generated/specs/alicesoft_ald.js";
import { ownVolume, readLinks, volumeInName } from "./links.js";
import { finalFooterSector, footerAt, type PointerTable, readPointerTable, soundPointers } from "./pointers.js";
import { SECTOR } from "./sectors.js";

/** The sectors that the pointers give to one entry, in bytes; they may lie past the end of a cut file. */
export interface Slot {
  /** From 1, as the links count. */
  position: number;
  start: number;
  end: number;
  /** The lowest file number that leads here. */
  number?: number;
}

/** What the tables say, before any judgement. */
export interface Volume {
  table: PointerTable;
  isSound: boolean[];
  linkStart: number;
  linkEnd: number;
  links: AlicesoftAldLink[];
  /** Which volume of its archive this is. */
  number: number;
  entryCount: number;
  slots: Slot[];
  footerStart: number;
  footer?: AlicesoftAldFooter;
}

/** A footer that ends the file marks the end of the entries, unless `followsPointers` leaves that to the last pointer. */
export function readVolume(bytes: Uint8Array, fileName?: string, { followsPointers = false } = {}): Volume {
  const finalFooter = followsPointers ? undefined : finalFooterSector(bytes);
  const table = readPointerTable(bytes, { followsPointers });
  const isSound = soundPointers(table, finalFooter ?? Number.POSITIVE_INFINITY);
  const starts = table.pointers.flatMap((sector, index) =>
    isSound[index] ? [{ position: index + 1, start: sector * SECTOR }] : [],
  );
  const linkStart = table.sectors * SECTOR;
  const footerStart = finalFooter === undefined ? (starts.at(-1)?.start ?? linkStart) : finalFooter * SECTOR;
  const footer = footerAt(bytes, footerStart);
  // Without a sound pointer to the first entry, the link table's end is unknown; it has at least one sector.
  const linkEnd = isSound[0] ? starts[0]!.start : Math.min(linkStart + SECTOR, Math.max(linkStart, footerStart));
  const links = readLinks(bytes.subarray(linkStart, linkEnd));
  const entryCount = Math.max(0, table.pointers.length - 1);
  const named = volumeInName(fileName);
  const number = ownVolume(links, entryCount, footer?.volume === 1 ? [named, 1] : [footer?.volume, named]);
  const numbers = new Map<number, number>();
  links.forEach(({ volume, position }, index) => {
    if (volume === number && !numbers.has(position)) numbers.set(position, index + 1);
  });
  const slots = starts
    .filter(({ start }) => start < footerStart)
    .map(
      (slot, index): Slot => ({
        ...slot,
        end: starts[index + 1]?.start ?? footerStart,
        number: numbers.get(slot.position),
      }),
    );
  return { table, isSound, linkStart, linkEnd, links, number, entryCount, slots, footerStart, footer };
}
