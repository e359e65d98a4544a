// Finds entries by their headers alone, wherever lost or inserted bytes have moved them.
import { isAllZero } from "../../../core/bytes.js";
import { parse } from "../../../core/kaitai/parse.js";
import { nameBytesOf } from "../../../formats/ald/entry.js";
import { footerAt } from "../../../formats/ald/pointers.js";
import { ENTRY_FIELDS_SIZE, FOOTER_SIZE, SECTOR, sectorsFor } from "../../../formats/ald/sectors.js";
import type { FileTime } from "../../../formats/pms/file-time.js";
import { type AlicesoftAldFooter, AlicesoftAldSpec } from "../../../generated/specs/alicesoft_ald.js";

export const USUAL_HEADER_SIZE = 32;
export const HEADER_ALIGNMENT = 16;
export const LONGEST_HEADER = ENTRY_FIELDS_SIZE + SECTOR;
/** The high words of the file times of 1970 and 2200. */
const PLAUSIBLE_TIMES = [0x019d_b1de, 0x029f_8e12] as const;
const SPACE = 0x20;

export interface EntryHeader {
  start: number;
  dataStart: number;
  /** The data's length as the header states it; absent when the header is lost. */
  stated?: number;
  name?: Uint8Array;
  timestamp?: FileTime;
}

export const isName = (name: Uint8Array): boolean => name.length > 0 && name.every((byte) => byte >= SPACE);

/** Where the next entry would start if nothing had moved. */
export const paddedEnd = ({ start, dataStart }: EntryHeader, length: number): number =>
  start + sectorsFor(dataStart - start + length) * SECTOR;

/** Bytes lost from an entry or inserted into it, and a wrong size, leave other bytes than zeros after its data. */
export function isPadded(bytes: Uint8Array, header: EntryHeader): boolean {
  const { dataStart, stated = 0 } = header;
  return isAllZero(bytes.subarray(dataStart + stated, paddedEnd(header, stated)));
}

/** A header that is `expected` here need only be possible; one found by searching must be as writers make it. */
export function headerAt(bytes: Uint8Array, start: number, expected: boolean): EntryHeader | undefined {
  const {
    lenHeader = 0,
    lenData,
    timestamp,
    name: field,
  } = parse(AlicesoftAldSpec, "entry", bytes.subarray(start)).value;
  if (!field || !timestamp || lenHeader <= ENTRY_FIELDS_SIZE || lenHeader > 2 * LONGEST_HEADER) return undefined;
  const name = nameBytesOf(field);
  const isTidy =
    lenHeader % HEADER_ALIGNMENT === 0 && name.length < field.length && isAllZero(field.subarray(name.length));
  const isDated =
    timestamp.high === 0 || (timestamp.high >= PLAUSIBLE_TIMES[0] && timestamp.high <= PLAUSIBLE_TIMES[1]);
  const isFull = field.length - name.length <= HEADER_ALIGNMENT;
  if (expected ? !isTidy : !(isTidy && isDated && isFull && isName(name) && name.length >= 3)) return undefined;
  return { start, dataStart: start + lenHeader, stated: lenData, name, timestamp };
}

/** Spares the parser: a header starts with a small multiple of 16, and a name follows its fields. */
const mayBeHeader = (bytes: Uint8Array, at: number): boolean =>
  bytes[at]! % HEADER_ALIGNMENT === 0 &&
  bytes[at]! + bytes[at + 1]! > 0 &&
  bytes[at + 1]! <= 1 &&
  bytes[at + 2]! + bytes[at + 3]! === 0 &&
  bytes[at + ENTRY_FIELDS_SIZE]! >= SPACE;

function searchHeader(bytes: Uint8Array, from: number, end: number): EntryHeader | undefined {
  for (let at = from; at < end - ENTRY_FIELDS_SIZE; at++) {
    const header = mayBeHeader(bytes, at) ? headerAt(bytes, at, false) : undefined;
    if (header) return header;
  }
  return undefined;
}

/** The last footer, which may be off its sector or followed by slack. */
export function findFooter(bytes: Uint8Array): (AlicesoftAldFooter & { start: number }) | undefined {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  for (let start = Math.min(end, bytes.length - FOOTER_SIZE); start >= Math.max(0, end - FOOTER_SIZE); start--) {
    const footer = footerAt(bytes, start);
    if (footer?.lenFooter === FOOTER_SIZE) return Object.assign(footer, { start });
  }
  return undefined;
}

/** An entry's data is skipped when its size leads to the next header, and searched when it does not. */
export function findHeaders(bytes: Uint8Array, end: number, first?: number): EntryHeader[] {
  const headers: EntryHeader[] = [];
  let header = searchHeader(bytes, 0, Math.min(first ?? end, end));
  if (first !== undefined && first < end) header ??= headerAt(bytes, first, true) ?? searchHeader(bytes, 0, end);
  while (header) {
    headers.push(header);
    const next = paddedEnd(header, header.stated!);
    if (next === end) break;
    const chained = next < end ? headerAt(bytes, next, true) : undefined;
    // A wrong size may leap to a later header by chance, but then the padding is not blank.
    header =
      chained && isPadded(bytes, header)
        ? chained
        : (searchHeader(bytes, header.dataStart, chained ? next : end) ?? chained);
  }
  return headers;
}
