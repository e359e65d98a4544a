import { Carver } from "./carver.js";
import type { CarveHit, CarveOptions } from "./types.js";

export { Carver } from "./carver.js";
export type { CarveHit, CarveOptions } from "./types.js";

/** Finds the pictures at any offset of `bytes`. For an input that does not fit in memory, use a `Carver`. */
export function carve(bytes: Uint8Array, options: CarveOptions = {}): CarveHit[] {
  if (!ArrayBuffer.isView(bytes)) throw new TypeError("expected the input as a Uint8Array");
  const hits: CarveHit[] = [];
  const carver = new Carver((hit) => hits.push(hit), { ...options, size: bytes.byteLength });
  carver.push(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  carver.finish();
  return hits;
}
