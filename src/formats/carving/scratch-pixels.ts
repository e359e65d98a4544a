import { SPILL } from "../../core/word-stores.js";

const MOST_PIXELS = 1 << 20;
/** Keeps a trial's time proportional to its bytes. */
const PIXELS_A_BYTE = 64;

let memory: ArrayBuffer | undefined;

/**
 * Somewhere for a trial's pixels to go, which nobody reads. The decompressors can count without any, but only on their
 * slow path, and the reader would then find them optimized for that.
 */
export function scratchPixels(depth: 8 | 16, pixels: number, bytes: number): Uint8Array | Uint16Array {
  memory ??= new ArrayBuffer((MOST_PIXELS + SPILL) * 2);
  const length = Math.min(pixels, bytes * PIXELS_A_BYTE, MOST_PIXELS) + SPILL;
  return depth === 8 ? new Uint8Array(memory, 0, length) : new Uint16Array(memory, 0, length);
}
