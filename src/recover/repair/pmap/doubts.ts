import { Doubt } from "../../../formats/pmap/position-list.js";
import type { Scan } from "../../../formats/pmap/scan/scan.js";
import { Origin } from "../mask.js";
import type { Claims } from "./claims.js";

/** How many entries the map has lost, when it says how many it had. */
export function lostEntries({ list, announcedEntries }: Scan): number | undefined {
  if (announcedEntries === undefined) return undefined;
  let entries = 0;
  for (let entry = 0; entry < list.entries; entry++) {
    const isRemnant = list.doubts[entry]! & Doubt.colorLost && list.firsts[entry] === list.endOf(entry);
    if (!list.continuations.has(entry) && !isRemnant) entries++;
  }
  return Math.max(0, announcedEntries - entries);
}

/** The one place where a line's positions fall back, as they do where lost text joined it to a later line. */
function spliceIn(claims: Claims, first: number, end: number): number | undefined {
  const falls: number[] = [];
  for (let at = first + 1; at < end && falls.length < 3; at++) {
    if (claims.pixelOf(at) <= claims.pixelOf(at - 1)) falls.push(at);
  }
  // The pair at the joint is made of two, so it may fall back, or be fallen back from, as well.
  const isOnePlace = falls.length === 1 || (falls.length === 2 && falls[1] === falls[0]! + 1);
  return isOnePlace ? Math.max(first, falls[0]! - 1) : undefined;
}

/**
 * Decides whether the positions after each damaged place still have the colour from before it. They do when no entry
 * is lost. Otherwise it was lost here, or perhaps at another damaged place if the positions go on rising.
 */
export function settleDoubts(claims: Claims, scan: Scan): void {
  const { list } = claims;
  const lost = lostEntries(scan);
  const damagedPlaces = list.doubts.reduce((sum, doubt) => sum + Number(doubt > Doubt.colorLost), Number(scan.isCut));
  for (let entry = 0; entry < list.entries; entry++) {
    const doubt = list.doubts[entry]!;
    const [first, end] = [list.firsts[entry]!, list.endOf(entry)];
    if (doubt & Doubt.colorLost) claims.mark(Origin.filled, first, end);
    else if (doubt === Doubt.none || first >= end) continue;
    else if (doubt & Doubt.afterDamage) {
      const hasBefore = claims.lines[first - 1] === claims.lines[first];
      const goesOn = !hasBefore || claims.pixelOf(first) > claims.pixelOf(first - 1);
      const isCounted = list.trace!.declared[claims.lines[first]!]! >= 0;
      if (lost === 0 && isCounted) continue;
      const isLostHere = !goesOn || (lost !== undefined && lost > 0 && damagedPlaces === 1);
      const inherited = hasBefore ? claims.origins[first - 1]! : Origin.decoded;
      claims.mark(Math.max(inherited, isLostHere ? Origin.filled : Origin.moved), first, end);
    } else if (lost !== 0) {
      const splice = spliceIn(claims, first, end);
      claims.mark(splice === undefined ? Origin.moved : Origin.filled, splice ?? first, end);
    }
  }
}
