import { type Layout, paddingFill, rowsStart } from "./layout.js";
import { strayPadding } from "./rows.js";

/** One row's padding may be wrong, or right, by chance. */
const FEWEST_ROWS = 2;

/**
 * Raw rows that lost or gained bytes have their padding in place down to some row, and off by `shift` from there on.
 * Gives the first position in `data`, a body and whatever follows it, at which that can have happened.
 */
export function findSlip(data: Uint8Array, layout: Layout, shift: number): number | undefined {
  const { stride, height } = layout;
  const fill = paddingFill(layout);
  const stray = strayPadding(data, layout, fill);
  const startOf = (row: number): number => rowsStart(layout) + row * stride;
  const firstStray = Math.floor((stray.first - startOf(0)) / stride);
  if (stray.rows < FEWEST_ROWS || firstStray === 0) return undefined;
  const haveMoved = (row: number, rows: number): boolean =>
    strayPadding(data.subarray(startOf(row) + shift), { ...layout, mapEntries: 0, height: rows }, fill).rows === 0;
  const lost = Math.max(0, -shift);
  let row = firstStray + Math.ceil(lost / stride);
  if (row + FEWEST_ROWS > height || !haveMoved(row, height - row)) return undefined;
  while (startOf(row - 1) - lost >= startOf(0) && haveMoved(row - 1, 1)) row--;
  return startOf(row) - lost;
}
