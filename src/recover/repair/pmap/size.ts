import { DEFAULT_MAX_PIXELS } from "../../../core/options.js";
import { denseFrame } from "../../../formats/pmap/frame.js";
import { Doubt, type Size } from "../../../formats/pmap/position-list.js";
import { mayHaveLostPixels } from "../../../formats/pmap/read-map.js";
import type { Scan } from "../../../formats/pmap/scan/scan.js";
import { commonActions } from "../actions.js";
import type { RepairJob } from "../repairer.js";
import { Claims, firstAtLeast } from "./claims.js";
import { lostEntries } from "./doubts.js";
import { declaredTotal } from "./holes.js";

/** A map may have been full if its picture is this small, or if one pixel in SPARSEST_FULL is still listed. */
const SMALL_PICTURE = 2 ** 21;
const SPARSEST_FULL = 64;

const areaOf = ({ width, height }: Size): number => width * height;

export const mayBeFull = ({ list }: Scan, size: Size): boolean =>
  areaOf(size) <= Math.max(SMALL_PICTURE, list.count * SPARSEST_FULL);

/** Where lost text joins two pairs it makes one stray, in an entry that is in doubt for that. */
function areJoints({ list }: Claims, strays: readonly number[]): boolean {
  const entries = strays.map((at) => firstAtLeast(list.firsts, list.entries, at + 1) - 1);
  return new Set(entries).size === entries.length && entries.every((entry) => list.doubts[entry] !== Doubt.none);
}

/**
 * The picture without its strays, if they are shown to be damage and no part of it: each left a hole where its line's
 * order says that it belongs, the counts add up to the smaller picture, or each is the joint of two pairs.
 */
export function frameWithoutStrays(scan: Scan): Size | undefined {
  const { list } = scan;
  const frame = denseFrame(list, list.extent());
  if (!frame) return undefined;
  const claims = new Claims(list, frame, true);
  const strays: number[] = [];
  for (let at = 0; at < list.count; at++) if (claims.pixelOf(at) < 0) strays.push(at);
  if (areaOf(frame) === list.count && strays.every((at) => claims.isDisplaced(at))) return frame;
  if (!mayHaveLostPixels(scan)) return undefined;
  const addsUp = lostEntries(scan) === 0 && declaredTotal(scan) === areaOf(frame);
  return addsUp || areJoints(claims, strays) ? frame : undefined;
}

/** With every colour line there, the counts tell how many rows a cut took. */
function sizeByCounts(scan: Scan, { width, height }: Size): Size | undefined {
  const total = declaredTotal(scan);
  const isPartial = scan.isCut && scan.list.count < width * height && scan.list.entries === scan.announcedEntries;
  return isPartial && total > width * height && total % width === 0 ? { width, height: total / width } : undefined;
}

/** `stated` is the size that a PNG around the map gives. Undefined when the picture is past the limit. */
export function chooseSize(scan: Scan, job: RepairJob, stated?: Size): Size | undefined {
  const { maxPixels = DEFAULT_MAX_PIXELS } = job.limits;
  const isAffordable = (size: Size): boolean => areaOf(size) <= maxPixels && mayBeFull(scan, size);
  if (stated && isAffordable(stated)) return stated;
  const extent = scan.list.extent();
  const frame = areaOf(extent) > maxPixels ? denseFrame(scan.list, extent) : frameWithoutStrays(scan);
  const size = frame ?? extent;
  const like = job.like?.images[0];
  const isLarger = (other: Size): boolean =>
    other.width >= size.width && other.height >= size.height && areaOf(other) > areaOf(size);
  if (like && scan.isCut && isLarger(like) && isAffordable(like)) {
    job.act(commonActions.borrowed, `the map is cut, so its size, ${like.width}x${like.height}, is the healthy file's`);
    return { width: like.width, height: like.height };
  }
  const counted = sizeByCounts(scan, size);
  if (counted && isAffordable(counted)) {
    job.act(commonActions.size, `the pixel counts add up to ${counted.width}x${counted.height}`);
    return counted;
  }
  if (frame) {
    const message = `nearly all positions fill ${frame.width}x${frame.height}; the few that stretch it to ${extent.width}x${extent.height} are left out`;
    job.act(commonActions.size, message);
  }
  return areaOf(size) <= maxPixels ? size : undefined;
}
