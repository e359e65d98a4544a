import { BitSet } from "./bit-set.js";
import type { PositionList } from "./position-list.js";
import type { Scan } from "./scan/scan.js";

/** The rows in which positions before the last one name its column. */
function rowsListedAt(list: PositionList, x: number, height: number): BitSet {
  const rows = new BitSet(height + 1);
  for (let at = 0; at < list.count - 1; at++) if (list.xs[at] === x) rows.add(list.ys[at]!);
  return rows;
}

/** Whether more digits would turn the last position into an unlisted pixel of the picture. */
function completesToHole(list: PositionList, y: number, listed: BitSet, height: number): boolean {
  // The lost pixel may have been alone in the last row.
  const rows = height + 1;
  const isLastOfLine = (row: number): boolean => list.count < 2 || row >= list.ys[list.count - 2]!;
  for (let scale = 10; y > 0 && y * scale < rows; scale *= 10) {
    for (let row = y * scale; row < Math.min(rows, (y + 1) * scale); row++) {
      if (!listed.has(row) && (isLastOfLine(row) || list.firsts[list.entries - 1] === list.count - 1)) return true;
    }
  }
  return false;
}

/**
 * A cut among the last digits leaves a well-formed pair that names the wrong pixel: 31;23 becomes 31;2. Such a pair is
 * dropped, and it betrays the cut even when every count is right. Tells whether a last pair stays that may be short.
 */
export function settleLastPosition(scan: Scan): boolean {
  const { list } = scan;
  if (!scan.endsInPosition) return false;
  const last = list.count - 1;
  const [x, y] = [list.xs[last]!, list.ys[last]!];
  const { height } = list.extent();
  const listed = rowsListedAt(list, x, height);
  const isRepeat = listed.has(y);
  const fallsBack = last > list.firsts[list.entries - 1]! && y < list.ys[last - 1]!;
  if (scan.isCut ? !isRepeat && !fallsBack : !isRepeat || !completesToHole(list, y, listed, height)) return scan.isCut;
  scan.cut(
    `the text ends inside its last position: ${x};${y} is listed already, and more digits would name a missing pixel`,
  );
  list.count--;
  return false;
}
