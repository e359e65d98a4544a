import { demote, Origin } from "../../mask.js";
import { type Draft, emptyDraft, place } from "../draft.js";
import type { BodyModel } from "./body-model.js";
import { BIT } from "./plane-model.js";
import { type Alignment, holeOf, type Seam, SeamFinder } from "./seams.js";

export const SECTOR = 512;
const FEW_BYTES = 16;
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
  const sums = new Int32Array(bytes.length + 1);
  for (let at = 0; at < bytes.length; at++) {
    const above = Math.max(0, at - model.planeAt(at).lag);
    const isKnown = origins[at] !== Origin.filled && origins[above] !== Origin.filled;
    sums[at + 1] = sums[at]! + (isKnown && bytes[at] !== bytes[above] ? 1 : 0);
  }
  const breaks: { start: number; lag: number; excess: number }[] = [];
  for (const { plane, lag } of model.planes) {
    const end = plane.start + plane.rows * plane.stride;
    const changesIn = (start: number): number =>
      sums[Math.min(end, start + lag)]! - sums[Math.min(end, Math.max(0, start))]!;
    for (let start = plane.start + lag; start < end; start += Math.ceil(lag / 4)) {
      const excess = changesIn(start) - (changesIn(start - lag) + changesIn(start + lag)) / 2;
      if (excess > 2 + lag / 32) breaks.push({ start, lag, excess });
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

/** The ways to make one seam of two or two of one, and to trade a few bytes between neighbours. */
function* variantsOf(steps: readonly number[], suggested: readonly number[]): Generator<number[]> {
  for (const [index, step] of steps.entries()) {
    const merged = step + (steps[index + 1] ?? -step);
    if (merged !== 0) yield steps.toSpliced(index, 2, merged);
    for (const part of index + 1 < steps.length ? [-2, -1, 1, 2] : []) {
      const traded = steps.toSpliced(index, 2, step + part, steps[index + 1]! - part);
      if (!traded.includes(0)) yield traded;
    }
    if (steps.length === MOST_SEAMS) continue;
    const nearSector = step < -SECTOR / 2 && step % SECTOR !== 0 ? [-SECTOR] : [];
    for (const part of new Set([...nearSector, ...suggested])) {
      if (part === step) continue;
      for (let to = 0; to <= steps.length; to++) yield steps.with(index, step - part).toSpliced(to, 0, part);
    }
  }
}

/** A cut or slack is far commoner than a loss in the middle, unless it is of a few bytes, whole sectors, or both. */
function endBonus(surplus: number, isValid: boolean): number {
  const isTypicalSlip = (Math.abs(surplus) + FEW_BYTES) % SECTOR <= 2 * FEW_BYTES;
  return ((isTypicalSlip ? 16 : 120) + (isValid ? 24 : 0)) * BIT;
}

/** Finds the places where data that is not of the body's size lost or gained bytes. */
export function findSeams(model: BodyModel, data: Uint8Array, isValid: boolean): Seam[] {
  const surplus = data.length - model.size;
  if (surplus === 0) return [];
  const finder = new SeamFinder(model, data, endBonus(surplus, isValid));
  const mostPasses = Math.max(LEAST_PASSES, WORK / model.size);
  const price = SEAM_PRICE + model.planes[0]!.lag * SEAM_PRICE_A_BYTE;
  const totalOf = ({ cost, seams }: Alignment): number => cost + price * seams.length;
  let best = finder.align([surplus])!;
  for (let previous: Alignment | undefined; best !== previous && finder.passes < mostPasses; ) {
    previous = best;
    const suggested = stepsAtBreaks(model, draftOf(model, data, best.seams));
    const current = best.seams.map(({ step }) => step);
    for (const steps of variantsOf(current, suggested)) {
      finder.passes += steps.length;
      const variant = finder.passes < mostPasses ? finder.align(steps) : undefined;
      if (variant && totalOf(variant) < totalOf(best)) best = variant;
    }
  }
  return best.seams;
}
