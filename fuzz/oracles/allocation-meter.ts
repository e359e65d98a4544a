import { grouped } from "../../src/core/wording.js";

export class AllocationError extends Error {}

let limit = Number.POSITIVE_INFINITY;
let allocated = 0;

export function startMeter(bytes: number): void {
  [limit, allocated] = [bytes, 0];
}

/**
 * The instrumented build calls this in place of `new Uint8Array(...)` and its kin. Their memory lies outside the
 * heap, whose limit stops all else, and a huge array that is never touched would not show at all.
 */
export function allocate(
  type: Uint8ArrayConstructor,
  source?: number | ArrayBuffer,
  offset?: number,
  length?: number,
): Uint8Array {
  if (typeof source === "number") {
    allocated += source * type.BYTES_PER_ELEMENT;
    if (allocated > limit)
      throw new AllocationError(`${grouped(allocated)} bytes allocated; the limit is ${grouped(limit)}`);
  }
  return new type(source as ArrayBuffer, offset, length);
}
