// Estimates lost pixels column by column. It only reuses values, so it suits indices as well as colours.
import type { PixelArray } from "../../core/image.js";
import { Origin } from "./mask.js";

/** Ordered dither repeats every few rows. */
const PERIODS = [1, 2, 4, 8];
const COMPARED_ROWS = 4;
const COMPARED_COLUMNS = 3;
const BACKGROUND_REACH = 12;
/** A detail is carried this many rows into a gap before the background takes over. */
const DETAIL_ROWS = 2;

class Canvas {
  readonly height: number;

  constructor(
    readonly values: PixelArray,
    readonly width: number,
    private readonly mask: Uint8Array,
  ) {
    this.height = values.length / width;
  }

  isKnown(x: number, y: number): boolean {
    return x >= 0 && x < this.width && y >= 0 && y < this.height && this.mask[y * this.width + x] !== Origin.filled;
  }

  at(x: number, y: number): number {
    return this.values[y * this.width + x]!;
  }

  /** After how many rows the picture repeats, from row `edge` on in `direction`. */
  period(x: number, edge: number, direction: number): number {
    let [best, bestMatches] = [1, 0];
    for (const period of PERIODS) {
      if (!this.isKnown(x, edge + direction * (period - 1))) break;
      let matches = period === 1 ? COMPARED_COLUMNS : 0;
      for (let row = 0; row < COMPARED_ROWS; row++) {
        const [y, other] = [edge + direction * row, edge + direction * (row + period)];
        for (let column = x - COMPARED_COLUMNS; column <= x + COMPARED_COLUMNS; column++) {
          if (this.isKnown(column, y) && this.isKnown(column, other) && this.at(column, y) === this.at(column, other))
            matches++;
        }
      }
      if (matches > bestMatches + 1) [best, bestMatches] = [period, matches];
    }
    return best;
  }

  /** Whether most of the pixels around one in its row have its value. */
  isBackground(x: number, y: number): boolean {
    let balance = 0;
    for (let column = x - BACKGROUND_REACH; column <= x + BACKGROUND_REACH; column++) {
      if (this.isKnown(column, y)) balance += this.at(column, y) === this.at(x, y) ? 1 : -1;
    }
    return balance > 0;
  }
}

/** The known pixels at one end of a gap in a column. */
interface Side {
  isBackground: boolean;
  /** The value that they suggest `distance` rows into the gap, from 1 on. */
  valueAt(distance: number): number;
}

function sideOf(canvas: Canvas, x: number, edge: number, direction: number): Side | undefined {
  if (!canvas.isKnown(x, edge)) return undefined;
  const period = canvas.period(x, edge, direction);
  return {
    isBackground: period === 1 && canvas.isBackground(x, edge),
    valueAt: (distance) => canvas.at(x, edge + direction * (period - 1 - ((distance - 1) % period))),
  };
}

function fillGap(canvas: Canvas, x: number, top: number, end: number): void {
  const { values, width } = canvas;
  const above = sideOf(canvas, x, top - 1, -1);
  const below = sideOf(canvas, x, end, 1);
  for (let y = top; y < end; y++) {
    const [down, up] = [y - top + 1, end - y];
    let fromAbove = !below || (above !== undefined && down <= up);
    if (above && below && above.isBackground !== below.isBackground && Math.min(down, up) > DETAIL_ROWS)
      fromAbove = above.isBackground;
    const value = fromAbove ? above?.valueAt(down) : below?.valueAt(up);
    values[y * width + x] = value ?? values[y * width + x - 1] ?? 0;
  }
}

/** Gives the pixels that `mask` calls filled a value from above or below them, in place. */
export function inpaint(values: PixelArray, width: number, mask: Uint8Array): void {
  const canvas = new Canvas(values, width, mask);
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < canvas.height; y++) {
      const top = y;
      while (y < canvas.height && mask[y * width + x] === Origin.filled) y++;
      if (y > top) fillGap(canvas, x, top, y);
    }
  }
}
