import type { PixelArray } from "../../core/image.js";
import { Origin } from "./mask.js";

/** Gives each filled pixel the value of the nearest other pixel of its column, or else of its row. */
export function inpaint(values: PixelArray, width: number, mask: Uint8Array): void {
  const height = values.length / width;
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height; y++) {
      if (mask[y * width + x] !== Origin.filled) continue;
      const top = y;
      while (y < height && mask[y * width + x] === Origin.filled) y++;
      for (let row = top; row < y; row++) {
        const fromAbove = top > 0 && (y === height || row - top <= y - 1 - row);
        const source = fromAbove ? (top - 1) * width + x : y < height ? y * width + x : row * width + x - 1;
        values[row * width + x] = values[source] ?? 0;
      }
    }
  }
}
