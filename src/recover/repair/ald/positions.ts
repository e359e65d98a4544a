// Links name an entry by its position in the volume, so the entries that are lost must be counted too.
import { isAllZero } from "../../../core/bytes.js";
import { SECTOR } from "../../../formats/ald/sectors.js";
import { type EntryHeader, isPadded, paddedEnd, USUAL_HEADER_SIZE } from "./headers.js";
import type { Remains } from "./remains.js";
import { salvage, startsInGap } from "./salvage.js";

/** How many entries in a row may have vanished with their bytes. */
const MOST_SKIPPED = 256;

export interface PlacedEntry extends EntryHeader {
  /** From 1. */
  position: number;
}

const statedEnd = (header: EntryHeader): number => paddedEnd(header, header.stated ?? 0);

/** The pointer that led to a header: one with room for just its size, as near as can be to where it is expected. */
function matchPointer(
  header: EntryHeader,
  isSizeSure: boolean,
  { starts }: Remains,
  after: number,
  shift: number,
): number | undefined {
  let best: number | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (let index = after; index < Math.min(starts.length - 1, after + MOST_SKIPPED); index++) {
    const [start, next] = [starts[index], starts[index + 1]];
    if (start === undefined) continue;
    const distance = Math.abs(header.start - start - shift);
    const fits = next !== undefined && next - start === statedEnd(header) - header.start;
    const mayFit = distance === 0 && (next === undefined || !isSizeSure);
    const cost = fits ? distance : mayFit ? SECTOR - 1 : Number.POSITIVE_INFINITY;
    if (cost < least) [best, least] = [index + 1, cost];
  }
  return best;
}

class Placement {
  readonly placed: PlacedEntry[] = [];
  /** Where a blank gap was passed, in which any number of entries may have been. */
  blankGap: number | undefined;
  /** How far the last entry is from where its pointer says. */
  private shift = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly remains: Remains,
  ) {}

  /** `following` is where the next header, or the footer, was found. */
  add(header: EntryHeader, following: number): void {
    const last = this.placed.at(-1);
    const follows = last !== undefined && statedEnd(last) === header.start;
    // Even an entry that follows directly may not be the next, if whole entries have vanished between them.
    const [start, next] = this.remains.starts.slice(this.position, this.position + 2);
    const isNext =
      follows && (start === undefined || next === undefined || next - start === statedEnd(header) - header.start);
    const isSizeSure = statedEnd(header) === following;
    const matched = isNext ? undefined : matchPointer(header, isSizeSure, this.remains, this.position, this.shift);
    if (!follows) this.fillGap(header.start, matched);
    const position = matched ?? this.position + 1;
    this.shift = header.start - (this.remains.starts[position - 1] ?? header.start - this.shift);
    this.placed.push({ ...header, position });
  }

  /** Takes in the entries without a header that lie before `end`, and before the entry at position `next`. */
  fillGap(end: number, next: number | undefined): void {
    const last = this.placed.at(-1);
    if (next === undefined) {
      const from = last && statedEnd(last);
      if (from !== undefined && end - from >= SECTOR && isAllZero(this.bytes.subarray(from, end))) {
        this.blankGap = this.placed.length;
      }
      for (const start of startsInGap(this.bytes, last, end)) this.addHeaderless(start, this.position + 1);
      return;
    }
    for (let position = this.position + 1; position < next; position++) {
      const [start, after] = [position - 1, position].map(
        (index) => (this.remains.starts[index] ?? Number.NaN) + this.shift,
      );
      const isPartlyThere = start! + USUAL_HEADER_SIZE < end && (!last || isPadded(this.bytes, last));
      const isThere = after! <= end || isPartlyThere;
      if (isThere && start! >= (this.placed.at(-1)?.dataStart ?? 0)) this.addHeaderless(start!, position);
    }
  }

  private get position(): number {
    return this.placed.at(-1)?.position ?? 0;
  }

  private addHeaderless(start: number, position: number): void {
    this.placed.push({ ...salvage(this.bytes, start), position });
  }
}

export function placeEntries(bytes: Uint8Array, headers: readonly EntryHeader[], remains: Remains): PlacedEntry[] {
  const { count, starts, end } = remains;
  if (headers.length === count) return headers.map((header, index) => ({ ...header, position: index + 1 }));
  const placement = new Placement(bytes, remains);
  for (const [index, header] of headers.entries()) placement.add(header, headers[index + 1]?.start ?? end);
  const hasPointers = starts.length > 1 && starts.at(-1) !== undefined;
  placement.fillGap(end, hasPointers ? starts.length : undefined);
  const { placed, blankGap = 0 } = placement;
  // Entries that nothing accounts for were where the data is blank, or else went with the file's start.
  const missing = hasPointers ? 0 : Math.max(0, (count ?? 0) - (placed.at(-1)?.position ?? 0));
  return placed.map((entry, index) => (index < blankGap ? entry : { ...entry, position: entry.position + missing }));
}
