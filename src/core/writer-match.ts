import { firstDifference } from "./bytes.js";
import { SMALLEST_WRITER } from "./encoder.js";
import { UsageError } from "./errors.js";
import type { Format } from "./format.js";
import type { DecodedImage } from "./image.js";

export interface WriterMatch {
  writer: string;
  /** The first byte, counted from the picture's start, that this writer would write otherwise; absent if none. */
  differsAt?: number;
}

const exactWriters = new WeakMap<DecodedImage, string>();

/** Whoever has just seen a writer reproduce a picture says so, which spares `matchWriters` that encoding. */
export function noteExactWriter(image: DecodedImage, writer: string): void {
  exactWriters.set(image, writer);
}

/**
 * Encodes a picture by each writer's rule and compares the result with the bytes that it was decoded from.
 * Our own slow search is tried only when no other writer is exact.
 */
export function matchWriters(
  { encoder }: Format,
  bytes: Uint8Array,
  image: DecodedImage,
  { untilExact = false } = {},
): WriterMatch[] {
  const matches: WriterMatch[] = [];
  if (!encoder) return matches;
  for (const writer of encoder.writers) {
    const hasExact = matches.some(({ differsAt }) => differsAt === undefined);
    if (hasExact && (untilExact || writer === SMALLEST_WRITER)) break;
    try {
      const differsAt =
        exactWriters.get(image) === writer
          ? undefined
          : (encoder.earlyDifference?.(image, bytes, writer) ??
            firstDifference(bytes, encoder.write(image, { writer })));
      matches.push(differsAt === undefined ? { writer } : { writer, differsAt });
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

/** Where the start of a picture's first stream, packed anew, departs from the file. */
export function differenceInStream(
  start: Uint8Array,
  { streams, offset }: DecodedImage,
  bytes: Uint8Array,
): number | undefined {
  const streamOffset = (streams[0]?.offset ?? offset) - offset;
  const difference = firstDifference(start, bytes.subarray(streamOffset, streamOffset + start.length));
  return difference === undefined ? undefined : streamOffset + difference;
}
