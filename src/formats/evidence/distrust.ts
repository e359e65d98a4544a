import { GAP, unclaimed } from "../../core/gaps.js";
import { leavesOf, overlaps, type Span } from "../../core/node.js";
import { Plane } from "../../core/packets.js";
import { unreadWithin } from "../../core/rescue-map.js";
import { countTrusted, doubt, followCopies, Trust } from "../../core/trust.js";
import { inspect } from "../read.js";
import { touchedBy } from "./clue.js";
import type { Subject } from "./subject.js";

/** Whether a hole touches a header or a palette, on which every pixel depends. */
function touchesStructure({ image, bytes, format }: Subject, holes: readonly Span[]): boolean {
  const outside = holes.flatMap((hole) => unreadWithin(unclaimed(hole, image.streams), image));
  if (outside.length === 0) return false;
  const { tree } = inspect(bytes, { format, outline: true, maxPixels: image.pixels.length * 2 });
  return leavesOf(tree).some((leaf) => leaf.name !== GAP && outside.some((part) => overlaps(part, leaf)));
}

/** In packed data, what follows a hole is in its place only if the stream still ends exactly where it should. */
function distrustStreams(subject: Subject, holes: readonly Span[], trust: Uint8Array, level: number): void {
  const { packets, isSound } = subject.trace;
  let adriftFrom = packets ? trust.length : 0;
  for (const [{ kind, plane }, { first, count }] of touchedBy(subject, holes)) {
    const end = Math.min(first + count, trust.length);
    const ownLevel = plane === Plane.color ? level : Trust.doubtful;
    for (let pixel = first; pixel < end; pixel++) trust[pixel] = Math.max(trust[pixel]!, ownLevel);
    const staysInPlace = !subject.isPacked(plane) || (isSound && kind.family !== "dictionary");
    if (!staysInPlace) adriftFrom = Math.min(adriftFrom, first);
  }
  doubt(trust, adriftFrom, trust.length);
  for (const plane of Object.values(Plane)) if (packets) followCopies(trust, packets, plane);
}

/** Lowers the trust in every pixel that depends on `holes`, which are in order and apart. */
export function distrust(subject: Subject, holes: readonly Span[], level: number): void {
  const { image } = subject;
  const trust = image.trust ?? new Uint8Array(image.pixels.length);
  const inStreams = holes.some((hole) => image.streams.some((stream) => overlaps(hole, stream)));
  if (inStreams) distrustStreams(subject, holes, trust, level);
  if (touchesStructure(subject, holes)) doubt(trust, 0, trust.length);
  image.trust = trust;
  image.trustedPixels = countTrusted(trust);
}
