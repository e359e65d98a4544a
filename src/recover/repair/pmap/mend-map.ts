import type { Image } from "../../../core/image.js";
import { plural } from "../../../core/wording.js";
import { settleLastPosition } from "../../../formats/pmap/last-position.js";
import type { MapText } from "../../../formats/pmap/map-text.js";
import type { PmapMeta } from "../../../formats/pmap/meta.js";
import { observeLayout, observeOrder } from "../../../formats/pmap/observe.js";
import type { PositionList, Size } from "../../../formats/pmap/position-list.js";
import { JSON_FORM, type MapForm, mayHaveLostPixels } from "../../../formats/pmap/read-map.js";
import type { Scan } from "../../../formats/pmap/scan/scan.js";
import { commonActions } from "../actions.js";
import { fillPixels } from "../fill.js";
import { Origin } from "../mask.js";
import type { RepairJob } from "../repairer.js";
import { pmapActions } from "./actions.js";
import { Claims, DROPPED } from "./claims.js";
import { settleDoubts } from "./doubts.js";
import { findOwners, gapsAtFaults, NO_OWNER, wasFull } from "./holes.js";
import { fillForText, maskOf, paintMended, standingClaims } from "./picture.js";
import { reportRemedies } from "./report.js";
import { settleRivals } from "./rivals.js";
import { chooseSize, mayBeFull } from "./size.js";

/** Damaged places beyond this many, of one kind, give no clue to the pixels lost there. */
const MOST_PLACES = 1000;

export interface MendedMap {
  image: Image;
  mask: Uint8Array;
  meta: PmapMeta;
}

export const scanForRepair = (text: MapText, form: MapForm): Scan =>
  form.scan(text, { maxFindings: MOST_PLACES, traced: true });

const countOf = (values: ArrayLike<number>, isCounted: (value: number, at: number) => boolean): number => {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (isCounted(values[at]!, at)) count++;
  return count;
};

function reportClaims(claims: Claims, undecided: number, job: RepairJob): void {
  const repeats = countOf(claims.origins, (origin, at) => origin === DROPPED && claims.pixelOf(at) >= 0);
  const colorless = countOf(claims.origins, (origin) => origin === Origin.filled);
  const assumed = countOf(claims.origins, (origin) => origin === Origin.moved) - undecided;
  if (repeats > 0)
    job.act(pmapActions.duplicates, `left out ${plural(repeats, "position")} whose pixel another position names too`);
  if (undecided > 0) {
    job.act(
      commonActions.ambiguous,
      `two colours fit ${plural(undecided, "pixel")} equally well; the later is kept, as in PyPalette`,
    );
  }
  if (colorless > 0) job.act(pmapActions.colorLost, `the colour of ${plural(colorless, "position")} is lost`);
  if (assumed > 0) {
    job.act(
      commonActions.ambiguous,
      `kept the colour from before the damage for ${plural(assumed, "position")}, though it may have been one that is lost`,
    );
  }
}

function reportMerges({ colors, entries }: PositionList, job: RepairJob): void {
  const merged = entries - new Set(colors.subarray(0, entries)).size;
  if (merged > 0)
    job.act(
      pmapActions.duplicates,
      `merged ${plural(merged, "entry", "entries")} into an earlier one of the same colour`,
    );
}

/** The owner of each hole; none at all when the holes are transparent pixels rather than lost ones. */
function settleHoles(claims: Claims, scan: Scan, job: RepairJob): Int32Array {
  const { gaps, undecided } = settleRivals(claims);
  reportClaims(claims, undecided, job);
  const allGaps = [...gaps.slice(0, MOST_PLACES), ...gapsAtFaults(claims, scan)];
  if (!wasFull(claims, scan, allGaps)) {
    const message = `left ${plural(claims.holes.length, "unlisted pixel")} transparent, as nothing shows that the map listed every pixel; some may be lost all the same`;
    if (mayHaveLostPixels(scan)) job.act(commonActions.ambiguous, message);
    return new Int32Array(0);
  }
  const owners = findOwners(claims, scan, allGaps);
  const inferred = countOf(owners, (line) => line !== NO_OWNER);
  if (inferred > 0)
    job.act(
      pmapActions.inferred,
      `gave ${plural(inferred, "unlisted pixel")} the only colour that has lost positions there`,
    );
  return owners;
}

/** Makes the best picture of a damaged map. `stated` is its size, when something besides the map tells it. */
export function mendMap(scan: Scan, form: MapForm, job: RepairJob, stated?: Size): MendedMap | undefined {
  const { list } = scan;
  const isJson = form === JSON_FORM;
  const isLastOpen = settleLastPosition(scan);
  const size = list.count > 0 ? chooseSize(scan, job, stated) : undefined;
  if (!size) return undefined;
  reportRemedies(scan, job);
  const claims = new Claims(list, size, mayBeFull(scan, size));
  settleDoubts(claims, scan);
  const owners = settleHoles(claims, scan, job);
  if (isLastOpen && claims.area > list.count) {
    claims.mark(Origin.moved, list.count - 1, list.count);
    job.act(
      commonActions.ambiguous,
      `kept the last position, ${list.nameOf(list.count - 1)}, though the cut may have taken a digit of it`,
    );
  }
  const standing = standingClaims(claims, isJson);
  if (standing.count === 0) return undefined;
  reportMerges(standing, job);
  const mask = maskOf(claims);
  const image = paintMended(claims, standing, owners, mask);
  const sparse = isJson && owners.length === 0 && claims.area > list.count;
  const meta = { ...observeLayout(scan, isJson), ...observeOrder(standing, size.width, sparse) };
  if (isJson) fillPixels(image, mask, job);
  const filled = isJson ? image : fillForText(image, mask, job);
  // Holes that were left transparent are a guess as well.
  if (owners.length === 0 && mayHaveLostPixels(scan)) for (const pixel of claims.holes) mask[pixel] = Origin.filled;
  return { image: filled, mask, meta };
}
