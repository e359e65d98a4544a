import type { CarveHit } from "../../recover/carve/index.js";

/** A hit, with the paths of what was written for it. */
export interface ReportedHit extends CarveHit {
  /** Null when nothing was written. */
  file: string | null;
  png?: string;
  /** A ddrescue mapfile for `file`, when parts of it were never read. */
  map?: string;
}

export interface CarvingSummary extends Record<CarveHit["verdict"], number> {
  /** The bytes that were searched. */
  size: number;
}

/** Reports are written hit by hit, so that a disk full of pictures needs no more memory than an empty one. */
export interface CarvingWriter {
  add(hit: ReportedHit, bytes: Uint8Array): void;
  finish(summary: CarvingSummary): void;
}

export type Sink = (text: string) => void;
