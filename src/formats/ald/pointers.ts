import { parse } from "../../core/kaitai/parse.js";
import {
  type AlicesoftAldFooter,
  AlicesoftAldFooterMagic,
  AlicesoftAldSpec,
} from "../../generated/specs/alicesoft_ald.js";
import { FOOTER_SIZE, MOST_ENTRIES, SECTOR, SLOT_SIZE, sectorsFor } from "./sectors.js";

/** Added to the first three bytes, each modulo 256; as little-endian numbers. */
const KNOWN_KEYS = [0x444c40, 0x141c17];
const FOOTER_MAGICS: readonly number[] = Object.values(AlicesoftAldFooterMagic);

export interface PointerTable {
  /** Sectors that the table takes, which is also where the link table starts. */
  sectors: number;
  /** Set when the first pointer, as stored, is not that number. */
  disguise?: { key: number; isKnown: boolean };
  /** Pointers 1 to N + 1, as stored. */
  pointers: number[];
}

export function readSlots(bytes: Uint8Array, most: number): { linkSector: number; sectors: number[] } {
  const count = Math.min(most, MOST_ENTRIES + 1, Math.floor(bytes.length / SLOT_SIZE) - 1);
  const { linkSector = 0, sectors = [] } = parse(AlicesoftAldSpec, "pointer_table", bytes, {
    parameters: [count],
  }).value;
  return { linkSector, sectors };
}

export function footerAt(bytes: Uint8Array, offset: number): AlicesoftAldFooter | undefined {
  if (offset < 0 || offset + FOOTER_SIZE > bytes.length) return undefined;
  const footer = parse(AlicesoftAldSpec, "footer", bytes.subarray(offset));
  return footer.complete && FOOTER_MAGICS.includes(footer.value.magic) ? footer.value : undefined;
}

/** The sector of a footer in the file's last, partial sector. */
export function finalFooterSector(bytes: Uint8Array): number | undefined {
  const sector = Math.floor(bytes.length / SECTOR);
  return footerAt(bytes, sector * SECTOR) ? sector : undefined;
}

const slotsIn = (sectors: number): number => Math.floor((sectors * SECTOR) / SLOT_SIZE) - 1;

function keyBetween(stored: number, plain: number): number {
  const byteAt = (shift: number): number => (((stored >> shift) - (plain >> shift)) & 0xff) << shift;
  return byteAt(0) | byteAt(8) | byteAt(16);
}

/** Without a first pointer, the table is as long as its pointers rise. */
function sizeByRisingPointers(bytes: Uint8Array, firstEntry: number): number {
  const { sectors } = readSlots(bytes, slotsIn(Math.max(1, firstEntry - 1)));
  const fall = sectors.findIndex((sector, index) => sector <= (sectors[index - 1] ?? 0));
  const rising = sectors.slice(0, fall < 0 ? undefined : fall);
  // A full table is followed directly by links, which may seem to rise further.
  const count = rising.indexOf(finalFooterSector(bytes) ?? -1) + 1 || rising.length;
  return sectorsFor((count + 1) * SLOT_SIZE);
}

/** The pointer that leads to the final footer. Where several do, the footer's count tells the true one from a damaged one. */
function footerIndexIn(bytes: Uint8Array, slots: readonly number[]): number {
  const sector = finalFooterSector(bytes);
  if (sector === undefined) return -1;
  const { numEntries } = footerAt(bytes, sector * SECTOR)!;
  const isCounted = slots[numEntries] === sector && slots[numEntries - 1] !== sector;
  return isCounted ? numEntries : slots.indexOf(sector);
}

export function readPointerTable(bytes: Uint8Array, { followsPointers = false } = {}): PointerTable {
  const { linkSector, sectors: start } = readSlots(bytes, 2);
  const firstEntry = Math.max(0, ...start);
  const isPlain = linkSector >= 1 && linkSector <= Math.min(firstEntry, sectorsFor((MOST_ENTRIES + 2) * SLOT_SIZE));
  const sectors = isPlain ? linkSector : sizeByRisingPointers(bytes, start[0] ?? 0);
  const slots = readSlots(bytes, slotsIn(sectors)).sectors;
  const footerIndex = followsPointers ? -1 : footerIndexIn(bytes, slots);
  const pointers = slots.slice(0, (footerIndex >= 0 ? footerIndex : slots.findLastIndex((sector) => sector !== 0)) + 1);
  const key = keyBetween(linkSector, sectors);
  return isPlain ? { sectors, pointers } : { sectors, pointers, disguise: { key, isKnown: KNOWN_KEYS.includes(key) } };
}

/** Which pointers can be believed: those that rise, stay within `lastSector`, and do not leap over the next one. */
export function soundPointers({ sectors, pointers }: PointerTable, lastSector: number): boolean[] {
  let previous = sectors - 1;
  return pointers.map((pointer, index) => {
    const next = pointers[index + 1] ?? 0;
    const isSound = pointer > previous && pointer <= lastSector && !(next > previous && next < pointer);
    if (isSound) previous = pointer;
    return isSound;
  });
}
