import { isAllZero } from "../../core/bytes.js";
import { parse } from "../../core/kaitai/parse.js";
import type { Span } from "../../core/node.js";
import type { SharedFault } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { AlicesoftAldSpec } from "../../generated/specs/alicesoft_ald.js";
import { aldFindings } from "./findings.js";
import { footerAt } from "./pointers.js";
import { ENTRY_FIELDS_SIZE, FOOTER_SIZE, SECTOR, sectorsFor } from "./sectors.js";
import { readVolume, type Slot, type Volume } from "./volume.js";

/** A longer tail of zeros is left to the evidence, which finds where it starts. */
const LONGEST_ZERO_TAIL = 2 * SECTOR;

/** One stretch of damage that upsets several parts of an archive, and so would give several errors. */
export interface Stretch {
  fault: SharedFault;
  /** The last entry before it whose header is sound. The damage may start in its data. */
  culprit?: Slot;
  /** Where to report it, unless the culprit's picture shows a closer place. */
  span: Span;
  /** The archive with each part where it now lies, less the entries that are lost. */
  volume: Volume;
}

/** The bytes that the entry at `start` takes, if a likely header stands there. */
function entrySizeAt(bytes: Uint8Array, start: number): number | undefined {
  if (start < 0) return undefined;
  const header = bytes.subarray(start, start + ENTRY_FIELDS_SIZE);
  const { lenHeader = 0, lenData } = parse(AlicesoftAldSpec, "entry", header).value;
  const isLikely = lenHeader > ENTRY_FIELDS_SIZE && lenHeader <= 2 * SECTOR && lenData !== undefined;
  return isLikely ? lenHeader + lenData : undefined;
}

function holdsEntry(bytes: Uint8Array, { start, end }: Slot, shift = 0): boolean {
  return (entrySizeAt(bytes, start + shift) ?? Number.POSITIVE_INFINITY) <= end - start;
}

/** Whether the last entry fills its sectors up to `end`, so that only the pointer after it is wrong. */
function endsAt(bytes: Uint8Array, { start }: Slot, end: number): boolean {
  return sectorsFor(entrySizeAt(bytes, start) ?? 0) * SECTOR === end - start;
}

const entries = (count: number): string => plural(count, "entry", "entries");

function describeSlip(shift: number, lost: number, moved: number): string {
  const size = plural(Math.abs(shift), "byte");
  const cause = `the archive has ${shift < 0 ? "lost" : "gained"} ${size} here`;
  const effects = [
    lost > 0 && `${entries(lost)} cannot be found`,
    moved > 0 ? `${entries(moved)} after it moved by as much, and could be read there` : "the footer moved by as much",
  ];
  return `${cause}: ${effects.filter(Boolean).join(", and ")}`;
}

/** After a move by whole sectors, one entry may stand in another's place, so an entry in place proves nothing. */
function firstMovedSlot(bytes: Uint8Array, slots: readonly Slot[], shift: number): number {
  let first = slots.findLastIndex((slot) => !holdsEntry(bytes, slot, shift)) + 1;
  while (first < slots.length && holdsEntry(bytes, slots[first]!)) first++;
  return first;
}

/** Bytes that were lost or inserted show by the footer, and the entries before it, all lying off by as much. */
function findSlip(bytes: Uint8Array, stored: Volume, fileName?: string): Stretch | undefined {
  const end = bytes.length - FOOTER_SIZE;
  const footer = footerAt(bytes, end);
  const isInPlace = (stored.table.pointers.at(-1) ?? 0) * SECTOR === end && footer?.numEntries === stored.entryCount;
  if (!footer || isInPlace) return undefined;
  const declared = readVolume(bytes, fileName, { followsPointers: true });
  const { slots, footerStart, linkStart, isSound } = declared;
  const shift = end - footerStart;
  const last = slots.at(-1);
  if (!last || declared.footer || footer.numEntries !== slots.length || !isSound.every(Boolean)) return undefined;
  const firstMoved = firstMovedSlot(bytes, slots, shift);
  const moved = slots.slice(firstMoved).map((slot) => ({ ...slot, start: slot.start + shift, end: slot.end + shift }));
  if (moved.length === 0 && endsAt(bytes, last, end)) return undefined;

  const resumes = moved[0]?.start ?? end;
  const kept = slots.findLastIndex(
    (slot) => slot.start < resumes && slot.position <= firstMoved && holdsEntry(bytes, slot),
  );
  const lost = firstMoved - kept - 1;
  const culprit = slots[kept] && { ...slots[kept], end: lost > 0 ? Math.min(slots[kept].end, resumes) : resumes };
  const offset = Math.min(resumes, lost > 0 ? slots[kept + 1]!.start : (culprit?.start ?? linkStart));
  const volume = {
    ...declared,
    linkEnd: Math.min(declared.linkEnd, resumes),
    slots: [...slots.slice(0, Math.max(0, kept)), ...(culprit ? [culprit] : []), ...moved],
    footerStart: end,
    footer,
  };
  const fault = { kind: aldFindings.shifted, remark: describeSlip(shift, lost, moved.length), shifts: lost === 0 };
  return { fault, culprit, span: { offset, length: resumes - offset }, volume };
}

/** A file of the right size whose end is other data, as when a cut file is filled up from the disk. */
function findOverwrittenEnd(bytes: Uint8Array, volume: Volume): Stretch | undefined {
  const { slots, footer, footerStart, isSound } = volume;
  if (footer || !isSound.every(Boolean) || bytes.length < footerStart + FOOTER_SIZE) return undefined;
  if (isAllZero(bytes.subarray(-LONGEST_ZERO_TAIL))) return undefined;
  const kept = slots.slice(0, slots.findLastIndex((slot) => holdsEntry(bytes, slot)) + 1);
  const lost = slots.slice(kept.length);
  const offset = lost[0]?.start ?? footerStart;
  const remark = `other data stands in place of ${lost.length > 0 ? `the last ${entries(lost.length)} and ` : ""}the footer`;
  return {
    fault: { kind: aldFindings.footerSignature, remark },
    culprit: kept.at(-1),
    span: { offset, length: footerStart + FOOTER_SIZE - offset },
    volume: { ...volume, slots: kept },
  };
}

export function findStretch(bytes: Uint8Array, volume: Volume, fileName?: string): Stretch | undefined {
  return findSlip(bytes, volume, fileName) ?? findOverwrittenEnd(bytes, volume);
}
