import { pmapFindings, textFindings } from "../../../formats/pmap/findings.js";
import { Doubt, NO_COUNT } from "../../../formats/pmap/position-list.js";
import type { Scan } from "../../../formats/pmap/scan/scan.js";
import { Origin } from "../mask.js";
import { type Claims, firstAtLeast, type Gap } from "./claims.js";
import { lostEntries } from "./doubts.js";

export const NO_OWNER = -1;
const SEVERAL_OWNERS = -2;
/** Bounds the work on a map with very many damaged places. */
const MOST_HOLE_VISITS = 2 ** 22;

export const declaredTotal = ({ list }: Scan): number =>
  list.trace!.declared.reduce((sum, count) => sum + Math.max(0, count), 0);

/** The places where the scanner met something that may have been positions. */
export function gapsAtFaults(claims: Claims, scan: Scan): Gap[] {
  const { list } = scan;
  const { entryStarts, starts } = list.trace!;
  return scan.faults.kept.flatMap(({ kind, from }) => {
    let line = firstAtLeast(entryStarts, list.entries, from + 1) - 1;
    while (list.continuations.has(line)) line--;
    if (line < 0 || kind.severity !== "error" || kind === pmapFindings.comment) return [];
    if (kind === textFindings.pixelCountMismatch) return [{ line, after: -1, before: claims.area }];
    const next = firstAtLeast(starts, list.count, from);
    return [claims.gapBetween(line, next - 1, next)];
  });
}

/**
 * Whether the unlisted pixels were lost, and not transparent all along. Either the counts add up to the picture, or
 * something uncounted is lost and the picture is whole as far as the map is: colours come as they first appear, so
 * each pixel before an entry's first belongs to an earlier entry.
 */
export function wasFull(claims: Claims, scan: Scan, gaps: readonly Gap[]): boolean {
  const { list, holes } = claims;
  if (holes.length === 0 || declaredTotal(scan) === claims.area) return true;
  const isAllCounted =
    lostEntries(scan) === 0 &&
    list.trace!.declared.every((count, entry) => count !== NO_COUNT || list.continuations.has(entry));
  if (isAllCounted || gaps.length === 0) return false;
  const firstDamaged = gaps.reduce((least, { line }) => Math.min(least, line), list.entries);
  const lastWhole = list.firsts[firstDamaged]! - 1;
  const witness = list.firsts[claims.lines[lastWhole] ?? 0]!;
  return lastWhole < 0 || holes[0]! > claims.pixelOf(witness);
}

function shortfallOf(claims: Claims, line: number): number {
  const { list, lines, origins } = claims;
  let left = list.trace!.declared[line]!;
  for (let at = list.firsts[line]!; lines[at] === line; at++) if (origins[at]! < Origin.filled) left--;
  return left;
}

function holesByLine(claims: Claims, gaps: readonly Gap[]): Map<number, Set<number>> | undefined {
  const byLine = new Map<number, Set<number>>();
  let visits = 0;
  for (const gap of gaps) {
    const [first, end] = claims.holesIn(gap);
    visits += end - first;
    if (visits > MOST_HOLE_VISITS) return undefined;
    const indices = byLine.get(gap.line) ?? new Set();
    for (let index = first; index < end; index++) indices.add(index);
    byLine.set(gap.line, indices);
  }
  return byLine;
}

/**
 * For each hole of a map that was full, the line that must have listed it, or NO_OWNER. A line owns the holes in its
 * gaps if they are as many as it lacks, or if no entry is lost and no other line's gap reaches them.
 */
export function findOwners(claims: Claims, scan: Scan, gaps: readonly Gap[]): Int32Array {
  const owners = new Int32Array(claims.holes.length).fill(NO_OWNER);
  const byLine = holesByLine(claims, gaps) ?? new Map<number, Set<number>>();
  if (lostEntries(scan) === 0) {
    for (const [line, indices] of byLine) {
      for (const index of indices) owners[index] = owners[index] === NO_OWNER ? line : SEVERAL_OWNERS;
    }
  }
  for (const [line, indices] of byLine) {
    const open = [...indices].filter((index) => owners[index]! < 0 || owners[index] === line);
    if (open.length === shortfallOf(claims, line)) for (const index of open) owners[index] = line;
  }
  return owners.map((line) => (line < 0 || claims.list.doubts[line]! & Doubt.colorLost ? NO_OWNER : line));
}
