import { firstDifference } from "./bytes.js";
import { UsageError } from "./errors.js";
import type { Format } from "./format.js";
import type { Image } from "./image.js";

export interface WriterMatch {
  writer: string;
  /** The first byte, counted from the picture's start, that this writer would write otherwise; absent if none. */
  differsAt?: number;
}

/** Encodes a picture by each writer's rule and compares the result with the bytes that it was decoded from. */
export function matchWriters(
  format: Format,
  bytes: Uint8Array,
  image: Image,
  { untilExact = false } = {},
): WriterMatch[] {
  const matches: WriterMatch[] = [];
  for (const writer of format.encoder?.writers ?? []) {
    try {
      const differsAt = firstDifference(bytes, format.encoder!.write(image, { writer }));
      matches.push(differsAt === undefined ? { writer } : { writer, differsAt });
      if (untilExact && differsAt === undefined) break;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
    }
  }
  return matches;
}

/** The first exact writer, or else the one that agrees the longest. */
export function nearestWriter(matches: readonly WriterMatch[]): WriterMatch | undefined {
  const reach = (match: WriterMatch): number => match.differsAt ?? Number.MAX_SAFE_INTEGER;
  return matches.toSorted((a, b) => reach(b) - reach(a))[0];
}
