import { expand6 } from "../../../core/color.js";
import { MAX_COMPONENT, PALETTE_OFFSET } from "../../../formats/pkm/header.js";
import { PALETTE_BYTES, paletteAt, type StoredPalette } from "../palette.js";
import type { RepairJob } from "../repairer.js";

/** Three in four bytes of noise are out of range, so this many in range show that it has ended. */
const NOISE_ENDS_AFTER = 8;

/** Values out of range, and those between two that are close together. */
function markNoise({ rgb, lost }: StoredPalette): void {
  let last = -Infinity;
  rgb.forEach((value, at) => {
    if (value <= MAX_COMPONENT) return;
    lost.fill(1, at - last <= NOISE_ENDS_AFTER ? last : at, at + 1);
    last = at;
  });
}

/** How much each component differs from the same one of the colour before; values out of range count the most. */
function roughness(rgb: Uint8Array): number {
  return rgb.reduce(
    (sum, value, at) => sum + (value > MAX_COMPONENT ? 99 : Math.log2(1 + Math.abs(value - (rgb[at - 3] ?? value)))),
    0,
  );
}

/** A palette that has lost or gained bytes: its start from the front, and the rest from the end, joined where that is smoothest. */
function joined(job: RepairJob, end: number): StoredPalette {
  const front = paletteAt(job, PALETTE_OFFSET);
  const missing = Math.min(PALETTE_BYTES, Math.max(0, PALETTE_OFFSET + PALETTE_BYTES - end));
  const fromEnd = (at: number): number => job.bytes[end - PALETTE_BYTES + at] ?? 0;
  const joinAt = (split: number): Uint8Array =>
    front.rgb.map((value, at) =>
      at < split
        ? value
        : at < split + missing
          ? fromEnd(split + missing + ((3 - ((split + missing - at) % 3)) % 3))
          : fromEnd(at),
    );
  const costs = Array.from({ length: PALETTE_BYTES - missing + 1 }, (_, split) => roughness(joinAt(split)));
  const split = costs.indexOf(Math.min(...costs));
  return { ...front, rgb: joinAt(split), lost: front.lost.fill(1, split, split + missing), isInDoubt: true };
}

/** The palette that ends at `end`, at 8 bits a component. Bytes before `wipedUpTo` are lost. */
export function readPkmPalette(job: RepairJob, end: number, wipedUpTo: number, isHeaderLost: boolean): StoredPalette {
  const stored = end === PALETTE_OFFSET + PALETTE_BYTES ? paletteAt(job, PALETTE_OFFSET) : joined(job, end);
  markNoise(stored);
  const lastNoise = stored.rgb.findLastIndex((value) => value > MAX_COMPONENT);
  if (isHeaderLost && lastNoise >= 0) stored.lost.fill(1, 0, lastNoise + NOISE_ENDS_AFTER);
  stored.lost.fill(1, 0, Math.max(0, wipedUpTo - PALETTE_OFFSET));
  return { ...stored, rgb: stored.rgb.map((value) => expand6(value & MAX_COMPONENT)) };
}
