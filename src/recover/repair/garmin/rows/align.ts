import { demote, Origin } from "../../mask.js";
import { type Draft, emptyDraft, place } from "../draft.js";
import type { BodyModel } from "./body-model.js";
import { BIT } from "./plane-model.js";
import { type Alignment, holeOf, type Seam, SeamFinder } from "./seams.js";

export const SECTOR = 512;
const MOST_SEAMS = 5;
/** What one more seam must gain: a fixed price, and one for each byte in the row that it breaks. */
const [SEAM_PRICE, SEAM_PRICE_A_BYTE] = [70 * BIT, BIT];
/** The search for more seams stops after scoring this many bytes, or after `LEAST_PASSES` over a large body. */
const [WORK, LEAST_PASSES] = [3_000_000, 24];
const BREAKS_TRIED = 4;
/** The greatest sideways shift that is looked for below a break. */
const REACH = 64;

/** Lays the data out in a body. All after the first seam is placed by inference. */
export function draftOf({ layout, size }: BodyModel, data: Uint8Array, seams: readonly Seam[]): Draft {
  const draft = emptyDraft(layout);
  let [position, shift] = [0, 0];
  for (const seam of [...seams, { position: size, step: 0 }]) {
    place(draft, position, data.subarray(position + shift, seam.position + shift), Origin.decoded);
    position = seam.position + holeOf(seam.step);
    shift += seam.step;
  }
  if (seams[0]) demote(draft.origins, Origin.moved, seams[0].earliest);
  return draft;
}

/** The sideways shift that makes the row at `start` most like the one above, and how many more bytes then match. */
function shiftAt(bytes: Uint8Array, start: number, lag: number): { step: number; gain: number } {
  const matches = (step: number): number => {
    let count = 0;
    for (
      let at = Math.max(start, lag + step);
      at < Math.min(start + lag, bytes.length + Math.min(0, lag + step));
      at++
    ) {
      if (at < bytes.length && bytes[at] === bytes[at - lag - step]) count++;
    }
    return count;
  };
  const unshifted = matches(0);
  let best = { step: 0, gain: 0 };
  for (let distance = 1; distance <= Math.min(REACH, lag >> 1); distance++) {
    for (const step of [-distance, distance]) {
      const gain = matches(step) - unshifted;
      if (gain > best.gain) best = { step, gain };
    }
  }
  return best;
}

/** Steps suggested by the rows that are far less like the one above than their neighbours are. */
function stepsAtBreaks(model: BodyModel, { bytes, origins }: Draft): number[] {
  const costs = model.score(bytes, 0, 0);
  const sums = new Float64Array(costs.length + 1);
  for (let at = 0; at < costs.length; at++) {
    const isKnown = origins[at] !== Origin.filled && origins[Math.max(0, at - model.planeAt(at).lag)] !== Origin.filled;
    sums[at + 1] = sums[at]! + (isKnown ? costs[at]! : 0);
  }
  const breaks: { start: number; lag: number; excess: number }[] = [];
  for (const { plane, lag } of model.planes) {
    const end = plane.start + plane.rows * plane.stride;
    const rowCost = (start: number): number =>
      sums[Math.min(end, start + lag)]! - sums[Math.min(end, Math.max(0, start))]!;
    for (let start = plane.start + lag; start < end; start += Math.ceil(lag / 4)) {
      const excess = rowCost(start) - (rowCost(start - lag) + rowCost(start + lag)) / 2;
      if (excess > SEAM_PRICE / 2) breaks.push({ start, lag, excess });
    }
  }
  const shifts = breaks
    .sort((a, b) => b.excess - a.excess)
    .slice(0, BREAKS_TRIED * 6)
    .map(({ start, lag }) => ({ lag, ...shiftAt(bytes, start, lag) }))
    .filter(({ gain, lag }) => gain > 2 + lag / 32)
    .sort((a, b) => b.gain - a.gain);
  return [...new Set(shifts.map(({ step }) => step))].slice(0, BREAKS_TRIED);
}

/** The ways to make two seams of one, or to shift a part of one step to another seam. */
function* variantsOf(steps: readonly number[], suggested: readonly number[]): Generator<number[]> {
  for (const [index, step] of steps.entries()) {
    const nearSector = step < -SECTOR / 2 && step % SECTOR !== 0 ? [-SECTOR] : [];
    for (const part of new Set([...nearSector, ...suggested])) {
      if (part === step) continue;
      for (let to = 0; to <= steps.length; to++) yield steps.with(index, step - part).toSpliced(to, 0, part);
    }
  }
}

/** A cut or slack is far commoner than a loss in the middle, unless it is of a few bytes or of whole sectors. */
function endBonus(surplus: number, isValid: boolean): number {
  const isTypicalSlip = Math.abs(surplus) <= 16 || surplus % SECTOR === 0;
  return ((isTypicalSlip ? 16 : 120) + (isValid ? 24 : 0)) * BIT;
}

/** Finds the places where data that is not of the body's size lost or gained bytes. */
export function findSeams(model: BodyModel, data: Uint8Array, isValid: boolean): Seam[] {
  const surplus = data.length - model.size;
  if (surplus === 0) return [];
  const finder = new SeamFinder(model, data, endBonus(surplus, isValid));
  const mostPasses = Math.max(LEAST_PASSES, WORK / model.size);
  let best = finder.align([surplus])!;
  for (let previous: Alignment | undefined; best !== previous && best.seams.length < MOST_SEAMS; ) {
    previous = best;
    const suggested = stepsAtBreaks(model, draftOf(model, data, best.seams));
    let price = best.cost - SEAM_PRICE - model.planes[0]!.lag * SEAM_PRICE_A_BYTE;
    for (const steps of variantsOf(
      best.seams.map(({ step }) => step),
      suggested,
    )) {
      finder.passes += steps.length;
      const variant = finder.passes < mostPasses ? finder.align(steps) : undefined;
      if (variant && variant.cost < price) [best, price] = [variant, variant.cost];
    }
  }
  return best.seams;
}
