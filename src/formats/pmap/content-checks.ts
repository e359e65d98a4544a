import { colorName } from "../../core/color.js";
import type { FindingKind } from "../../core/finding.js";
import { grouped, plural } from "../../core/wording.js";
import { BitSet } from "./bit-set.js";
import { ColorTable } from "./color-table.js";
import { pmapFindings } from "./findings.js";
import type { Frame } from "./frame.js";
import { Doubt, type PositionList, type Size, type Trace } from "./position-list.js";
import type { Scan } from "./scan/scan.js";

/** Scans again, to learn where things stand. Only a map with a fault pays for that. */
export type Tracer = () => Trace;

const RGB_BITS = 24;

/** Colours that may occur twice. One bit a colour clears nearly all of them, in a fraction of a table's memory. */
function suspectColors({ colors, entries }: PositionList): ColorTable {
  const bits = Math.min(RGB_BITS, Math.ceil(Math.log2(entries + 1)) + 8);
  const seen = new BitSet(2 ** bits);
  const suspects = new ColorTable(16);
  for (let entry = 0; entry < entries; entry++) {
    const scrambled = Math.imul(colors[entry]! >>> 8, 0x3779b1) & 0xffffff;
    if (!seen.add(scrambled >>> (RGB_BITS - bits))) suspects.add(colors[entry]!);
  }
  return suspects;
}

export function checkColors({ list, faults }: Scan, kind: FindingKind, trace: Tracer): void {
  const suspects = suspectColors(list);
  const seen = new BitSet(suspects.size);
  for (let entry = 0; suspects.size > 0 && entry < list.entries; entry++) {
    const color = list.colors[entry]!;
    const suspect = suspects.find(color);
    if (suspect < 0 || list.doubts[entry]! & Doubt.colorLost || list.continuations.has(entry)) continue;
    if (seen.add(suspect)) continue;
    const from = trace().entryStarts[entry]!;
    faults.add(kind, from, from + 1, () => `${colorName(color)} has an entry already; the pixels of both are painted`);
  }
}

/** Repeats that follow each other are one finding. An entry with another fault is passed over, as that is the cause. */
export function checkRepeats({ list, faults }: Scan, { width, height }: Size, trace: Tracer): void {
  const listed = new BitSet(width * height);
  const pixelOf = (at: number): number => list.ys[at]! * width + list.xs[at]!;
  const isNew = (at: number): boolean => list.xs[at]! >= width || list.ys[at]! >= height || listed.add(pixelOf(at));
  for (let entry = 0; entry < list.entries; entry++) {
    const end = list.doubts[entry] === Doubt.none ? list.endOf(entry) : 0;
    for (let at = list.firsts[entry]!; at < end; at++) {
      if (isNew(at)) continue;
      const first = at;
      while (at + 1 < end && !isNew(at + 1)) at++;
      const subject =
        at > first
          ? `${list.nameOf(first)} and the next ${plural(at - first, "position")} are`
          : `${list.nameOf(first)} is`;
      const describe = (): string =>
        `${subject} listed already; the later colour, ${colorName(list.colors[entry]!)}, is painted`;
      faults.add(pmapFindings.duplicatePosition, trace().starts[first]!, trace().ends[at]!, describe, pixelOf(first));
      // The position that ended the run has been added to the set.
      at++;
    }
  }
}

export function reportStrays({ list, faults }: Scan, frame: Frame, effect: string, trace: Tracer): void {
  let at = 0;
  while (list.xs[at]! < frame.width && list.ys[at]! < frame.height) at++;
  const subject =
    frame.strays > 1 ? `${list.nameOf(at)} and ${grouped(frame.strays - 1)} more lie` : `${list.nameOf(at)} lies`;
  const message = `${subject} outside the ${frame.width}x${frame.height} picture that the other positions fill; ${effect}`;
  faults.add(pmapFindings.strayPosition, trace().starts[at]!, trace().ends[at]!, () => message);
}
