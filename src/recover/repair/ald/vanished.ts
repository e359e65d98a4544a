// When entries of equal size vanish with all their bytes, the rest still fit the pointers, and only seem to end early.
import { plural } from "../../../core/wording.js";
import { commonActions } from "../actions.js";
import type { RepairJob } from "../repairer.js";
import { type Numbering, numberInName, numbersByPosition } from "./file-numbers.js";
import { paddedEnd } from "./headers.js";
import type { PlacedEntry } from "./positions.js";
import type { Remains } from "./remains.js";

/** For each index, how many names agree with their links if the entries from there on move by `missing`. */
function agreements(entries: readonly PlacedEntry[], missing: number, numbering: Numbering): number[] {
  const numbers = numbersByPosition(numbering);
  const gap = (entry: PlacedEntry, move: number): number =>
    numberInName(entry) - (numbers.get(entry.position + move) ?? Number.NaN);
  // Names may count from 0, or from any other number.
  const usual = gap(entries[0]!, 0);
  const agrees = (entry: PlacedEntry, move: number): number => (gap(entry, move) === usual ? 1 : 0);
  const scores = [entries.reduce((sum, entry) => sum + agrees(entry, missing), 0)];
  for (const entry of entries) scores.push(scores.at(-1)! + agrees(entry, 0) - agrees(entry, missing));
  return scores;
}

/** Moves the entries after the place where the digits in their names show a leap. */
export function placeVanished(
  entries: readonly PlacedEntry[],
  { count = 0, starts, end }: Remains,
  numbering: Numbering,
  job: RepairJob,
): readonly PlacedEntry[] {
  const last = entries.at(-1)!;
  const missing = count - last.position;
  const lastRoom = (starts[count] ?? 0) - (starts[count - 1] ?? 0);
  const mayBeLast =
    end < job.bytes.length && paddedEnd(last, last.stated ?? 0) === end && end - last.start === lastRoom;
  if (missing <= 0 || !mayBeLast) return entries;
  const scores = agreements(entries, missing, numbering);
  const leap = scores.indexOf(entries.length);
  if (leap >= 0)
    return entries.map((entry, index) => (index < leap ? entry : { ...entry, position: entry.position + missing }));
  const message = `${plural(missing, "entry", "entries")} vanished among others of the same size, and the names do not show where; took them for the last, so later file numbers may be too low`;
  job.act(commonActions.ambiguous, message);
  return entries;
}
