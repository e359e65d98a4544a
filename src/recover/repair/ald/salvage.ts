// What can be said of an entry whose header or size cannot be believed.
import { isAllZero, startsWith } from "../../../core/bytes.js";
import { parse } from "../../../core/kaitai/parse.js";
import { nameBytesOf } from "../../../formats/ald/entry.js";
import { ENTRY_FIELDS_SIZE, SECTOR } from "../../../formats/ald/sectors.js";
import { SIGNATURE } from "../../../formats/pms/header.js";
import { pms8, pms16 } from "../../../formats/pms/index.js";
import { AlicesoftAldSpec } from "../../../generated/specs/alicesoft_ald.js";
import { carve } from "../../carve/index.js";
import {
  type EntryHeader,
  HEADER_ALIGNMENT,
  isName,
  isPadded,
  LONGEST_HEADER,
  paddedEnd,
  USUAL_HEADER_SIZE,
} from "./headers.js";

const PICTURES = [pms8, pms16];

export const isPictureAt = (bytes: Uint8Array, at: number): boolean =>
  PICTURES.some((format) => format.probe(bytes.subarray(at, at + SECTOR)) === "certain");

/** Bytes may have been lost from the header or inserted into it. */
function pictureAfter(bytes: Uint8Array, start: number): number | undefined {
  for (let at = start + ENTRY_FIELDS_SIZE; at < start + SECTOR; at++) {
    if (startsWith(bytes, SIGNATURE, at) && isPictureAt(bytes, at)) return at;
  }
  return undefined;
}

/** The name and the time are kept if the name still looks like one. */
export function salvage(bytes: Uint8Array, start: number): EntryHeader {
  const name = nameBytesOf(bytes.subarray(start + ENTRY_FIELDS_SIZE, start + LONGEST_HEADER));
  const byName = start + ENTRY_FIELDS_SIZE + Math.ceil((name.length + 1) / HEADER_ALIGNMENT) * HEADER_ALIGNMENT;
  const picture = pictureAfter(bytes, start);
  const hasName =
    isName(name) &&
    name.length >= 3 &&
    Math.abs((picture ?? byName) - byName) < HEADER_ALIGNMENT &&
    byName <= bytes.length;
  if (!hasName) return { start, dataStart: Math.min(bytes.length, picture ?? start + USUAL_HEADER_SIZE) };
  const fields = bytes.slice(start, start + ENTRY_FIELDS_SIZE);
  const { lenData: stated, timestamp } = parse(AlicesoftAldSpec, "entry", fields).value;
  return { start, dataStart: picture ?? byName, name, stated, timestamp };
}

/** Without pointers: the sectors between `last` and `end` at which an entry seems to start. */
export function startsInGap(bytes: Uint8Array, last: EntryHeader | undefined, end: number): number[] {
  const from = last ? paddedEnd(last, last.stated ?? 0) : end % SECTOR;
  const starts: number[] = [];
  for (let at = from; at + SECTOR - HEADER_ALIGNMENT <= end; at += SECTOR) {
    const isEntry = last && at === from && isPadded(bytes, last) && !isAllZero(bytes.subarray(from, end));
    if (isEntry || pictureAfter(bytes, at) !== undefined) starts.push(at);
  }
  return starts;
}

function wholePictureLength(room: Uint8Array): number | undefined {
  if (!isPictureAt(room, 0)) return undefined;
  const [hit] = carve(room, { formats: PICTURES.map(({ id }) => id) });
  return hit?.offset === 0 && hit.verdict === "valid" ? hit.length : undefined;
}

/** The length of an entry's data, given that the next entry starts at `limit`. */
export function dataLength(bytes: Uint8Array, entry: EntryHeader, limit: number): number {
  const room = bytes.subarray(entry.dataStart, limit);
  const { stated = Number.POSITIVE_INFINITY } = entry;
  const fits = stated <= room.length;
  if (fits && isAllZero(room.subarray(stated))) return stated;
  const picture = wholePictureLength(room);
  if (picture !== undefined) return fits && stated >= picture && paddedEnd(entry, stated) <= limit ? stated : picture;
  if (limit === bytes.length && !fits) return room.length;
  // Bytes lost or inserted within the data leave the padding as it was.
  const moved = stated + limit - paddedEnd(entry, stated);
  const blankFrom = room.findLastIndex((byte) => byte !== 0) + 1;
  return moved >= blankFrom && moved <= blankFrom + HEADER_ALIGNMENT ? moved : blankFrom;
}
