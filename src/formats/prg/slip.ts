import { SIZE_EXCESS } from "../garmin/layout.js";
import { bounded, claimedEnd, type Resource, scanPictures } from "./resources.js";
import type { Section } from "./sections.js";
import type { Link } from "./tables.js";

export interface Slip {
  /** The pictures where they now lie. */
  pictures: Resource[];
  /** The last one that has not moved. */
  culprit?: Resource;
}

/** In a resource section of the wrong length: whether bytes were lost or inserted, rather than the length changed. */
export function findSlip(bytes: Uint8Array, section: Section, links: readonly Link[]): Slip | undefined {
  const shift = section.end - section.declaredEnd;
  const ids = new Map(links.toReversed().map(({ target, id }) => [target, id]));
  const found = bounded(scanPictures(bytes, section.start, section.end));
  const isStretched = (picture: Resource): boolean => {
    const excess = (claimedEnd(bytes, picture) ?? 0) + shift - picture.offset - picture.length;
    return excess === 0 || excess === SIZE_EXCESS;
  };
  const moved = found.findIndex(({ offset }) => !ids.has(offset) && ids.has(offset - shift));
  const firstMoved = moved >= 0 ? moved : found.findIndex(isStretched) + 1;
  if (moved < 0 && firstMoved === 0) return undefined;
  const pictures = found.map((picture, index) => ({
    ...picture,
    id: ids.get(picture.offset - (index < firstMoved ? 0 : shift)),
  }));
  return { pictures, culprit: pictures[firstMoved - 1] };
}
