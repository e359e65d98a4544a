/**
 * Where a repaired pixel comes from: `decoded` from the file's bytes at the place they give, `moved` (decoded, but
 * placed by inference) or `filled` (made up). Ordered, so that the greater of two values is the less certain.
 */
export const Origin = { decoded: 0, moved: 1, filled: 2 } as const;

export interface OriginCounts {
  decoded: number;
  moved: number;
  filled: number;
}

export function countOrigins(mask: Uint8Array): OriginCounts {
  let moved = 0;
  let filled = 0;
  for (let pixel = 0; pixel < mask.length; pixel++) {
    if (mask[pixel] === Origin.moved) moved++;
    else if (mask[pixel] === Origin.filled) filled++;
  }
  return { decoded: mask.length - moved - filled, moved, filled };
}

/** Lowers the certainty of the pixels from `first` up to `end`; it never raises it. */
export function demote(mask: Uint8Array, origin: number, first = 0, end = mask.length): void {
  for (let pixel = Math.max(0, first); pixel < end && pixel < mask.length; pixel++) {
    if (mask[pixel]! < origin) mask[pixel] = origin;
  }
}
