import type { Image, PixelArray } from "../../../core/image.js";
import { plural } from "../../../core/wording.js";
import { commonActions } from "../actions.js";
import { fillPixels } from "../fill.js";
import { inpaint } from "../inpaint.js";
import { countOrigins, Origin } from "../mask.js";
import type { BlockJob } from "./draft.js";

/** The share of a value's pixels that must agree on the other plane's value for it to be a rule. */
const AGREEMENT = 0.9;

interface MaskedPlane {
  values: PixelArray;
  mask: Uint8Array;
}

/**
 * Fills a plane from its neighbours, except where the other plane tells: premultiplying ties colour to alpha, in an
 * icon of one colour completely.
 */
function fillPlane(plane: MaskedPlane, other: MaskedPlane, width: number): void {
  if (!plane.mask.includes(Origin.filled)) return;
  const tallies = new Map<number, Map<number, number>>();
  for (let pixel = 0; pixel < plane.mask.length; pixel++) {
    if (plane.mask[pixel] === Origin.filled || other.mask[pixel] === Origin.filled) continue;
    const tally = tallies.get(other.values[pixel]!) ?? new Map<number, number>();
    tallies.set(other.values[pixel]!, tally.set(plane.values[pixel]!, (tally.get(plane.values[pixel]!) ?? 0) + 1));
  }
  const rules = new Map<number, number>();
  for (const [given, tally] of tallies) {
    const total = [...tally.values()].reduce((sum, count) => sum + count);
    for (const [value, count] of tally) if (count >= AGREEMENT * total) rules.set(given, value);
  }
  const unknown = plane.mask.slice();
  for (let pixel = 0; pixel < unknown.length; pixel++) {
    const value =
      unknown[pixel] === Origin.filled && other.mask[pixel] !== Origin.filled
        ? rules.get(other.values[pixel]!)
        : undefined;
    if (value !== undefined) [plane.values[pixel], unknown[pixel]] = [value, Origin.moved];
  }
  inpaint(plane.values, width, unknown);
}

/** Colour and alpha are lost in different places, so each plane keeps what it has. Gives the mask of both. */
export function fillPlanes(
  job: BlockJob,
  image: Image,
  colorMask: Uint8Array,
  alphaMask: Uint8Array | undefined,
): Uint8Array {
  const mask = alphaMask ? colorMask.map((origin, pixel) => Math.max(origin, alphaMask[pixel]!)) : colorMask;
  if (job.fill !== "neighbours" || !alphaMask || !image.alpha) {
    fillPixels(image, mask, job);
    return mask;
  }
  const colors = { values: image.pixels, mask: colorMask };
  const alpha = { values: image.alpha, mask: alphaMask };
  fillPlane(colors, alpha, image.width);
  if (alphaMask.every((origin) => origin === Origin.filled)) image.alpha.fill(255);
  else fillPlane(alpha, colors, image.width);
  const { filled } = countOrigins(mask);
  const message = `${plural(filled, "pixel")} without colour or alpha: estimated from the other of the two and from the neighbours`;
  if (filled > 0) job.act(commonActions.filled, message);
  return mask;
}
