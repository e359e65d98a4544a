import { firstDifference } from "../../core/bytes.js";
import { UsageError } from "../../core/errors.js";
import { overlaps } from "../../core/node.js";
import { matchWriters, nearestWriter, type WriterMatch } from "../../core/writer-match.js";
import { formatById, formats } from "../../formats/registry.js";
import type { Inspection } from "./inspection.js";

function containerMatches({ bytes, result }: Inspection): WriterMatch[] {
  const container = formats.find(({ id }) => id === result.format)?.container;
  if (!container?.rewrite) return [];
  try {
    return [{ writer: container.writer, differsAt: firstDifference(bytes, container.rewrite(bytes)) }];
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

/** How each known writer compares with a sound file, or with its selected picture. Offsets count from the file's start. */
export function writerMatches(inspection: Inspection): WriterMatch[] {
  const { bytes, result, selection } = inspection;
  const errors = result.findings.filter(({ severity }) => severity === "error");
  const [image, ...others] = selection.images;
  if (result.entries.length > 0 && selection.path === "") return errors.length > 0 ? [] : containerMatches(inspection);
  if (!image || others.length > 0 || image.trust) return [];
  if (
    errors.some((error) =>
      overlaps({ offset: error.offset, length: 1 }, { offset: image.offset, length: image.length + 1 }),
    )
  )
    return [];
  const matches = matchWriters(
    formatById(image.format),
    bytes.subarray(image.offset, image.offset + image.length),
    image,
  );
  return matches.map(({ writer, differsAt }) =>
    differsAt === undefined ? { writer } : { writer, differsAt: image.offset + differsAt },
  );
}

export function writersText(matches: readonly WriterMatch[]): string | undefined {
  const exact = matches.filter(({ differsAt }) => differsAt === undefined).map(({ writer }) => writer);
  if (exact.length > 0) return `reproduced exactly by ${exact.join(", ")}`;
  const nearest = nearestWriter(matches);
  return (
    nearest &&
    `no known writer reproduces it; the nearest, ${nearest.writer}, first differs at byte ${nearest.differsAt}`
  );
}
