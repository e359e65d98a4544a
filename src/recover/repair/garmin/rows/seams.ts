import { type BodyModel, sumOf } from "./body-model.js";
import { BIT } from "./plane-model.js";

/** The model overstates its evidence; this many eighths of a bit make a place half as likely. */
const HALVING = 2 * BIT;
/** The share of likelihood that is left out at each end of a seam's range. */
const NEGLECTED = 0.02;
/** A dropped byte that repeats the one before it, and any other. */
const [REPEATED_JUNK, JUNK] = [1, 8 * BIT];

/** A place where bytes were inserted into the data (`step` > 0) or lost from it. */
export interface Seam {
  step: number;
  /** In the body. */
  position: number;
  /** Where else it may lie. */
  earliest: number;
  latest: number;
}

export interface Alignment {
  seams: Seam[];
  cost: number;
}

export const holeOf = (step: number): number => Math.max(0, -step);

/** The running sum of what one scoring costs more than another. It may wrap around, which differences survive. */
function runningExcess(costs: Uint8Array, base: Uint8Array): Int32Array {
  const sums = new Int32Array(costs.length + 1);
  for (let at = 0; at < costs.length; at++) sums[at + 1] = sums[at]! + costs[at]! - base[at]!;
  return sums;
}

function runningJunkCost(data: Uint8Array): Int32Array {
  const sums = new Int32Array(data.length + 1);
  for (let at = 0; at < data.length; at++)
    sums[at + 1] = sums[at]! + (at > 0 && data[at] === data[at - 1] ? REPEATED_JUNK : JUNK);
  return sums;
}

function leastOf(costs: Float64Array, last: number): number {
  let least = Number.POSITIVE_INFINITY;
  for (let at = 0; at <= last; at++) if (costs[at]! < least) least = costs[at]!;
  return least;
}

function placesUpTo(costs: Float64Array, last: number, mostCost: number): number[] {
  const places: number[] = [];
  for (let at = 0; at <= last && mostCost < Number.POSITIVE_INFINITY; at++) if (costs[at]! <= mostCost) places.push(at);
  return places;
}

/** The middle of the likely places up to `last`, which puts the fewest bytes wrong, and their range. */
function likelyPlaces(costs: Float64Array, last: number): Omit<Seam, "step"> & { cost: number } {
  const cost = leastOf(costs, last);
  const places = placesUpTo(costs, last, cost + 30 * HALVING);
  const weightOf = (place: number): number => 2 ** ((cost - costs[place]!) / HALVING);
  const total = places.reduce((sum, place) => sum + weightOf(place), 0);
  let [taken, sum] = [0, 0];
  const [earliest, position, latest] = [NEGLECTED, 0.5, 1 - NEGLECTED].map((share) => {
    while (sum < share * total && taken < places.length) sum += weightOf(places[taken++]!);
    return places[taken - 1] ?? 0;
  });
  return { earliest: earliest!, position: position!, latest: latest!, cost };
}

/** Finds where given steps best lie: the bytes before a seam are anchored at the start, those after it at the end. */
export class SeamFinder {
  /** How many times the whole body was scored. */
  passes = 0;
  private readonly scores = new Map<string, Uint8Array>();
  private readonly junk: Int32Array;

  constructor(
    readonly model: BodyModel,
    readonly data: Uint8Array,
    /** Taken off the cost of a last seam at the very end, which is a mere cut or slack. */
    private readonly endBonus: number,
  ) {
    this.junk = runningJunkCost(data);
  }

  /** `steps` add up to the bytes that the data has more than the body. */
  align(steps: readonly number[]): Alignment | undefined {
    const { size } = this.model;
    if (steps.reduce((sum, step) => sum + holeOf(step), 0) > size) return undefined;
    const tables: Float64Array[] = [];
    let shift = 0;
    for (const [index, step] of steps.entries()) {
      tables.push(this.costsOfSeam(shift, step, tables.at(-1), this.reachOf(steps[index - 1] ?? 0)));
      shift += step;
    }
    tables.at(-1)![size - holeOf(steps.at(-1)!)]! -= this.endBonus;
    const seams: Seam[] = [];
    let total = sumOf(this.score(shift, shift));
    for (let index = steps.length - 1; index >= 0; index--) {
      const step = steps[index]!;
      const { cost, ...places } = likelyPlaces(
        tables[index]!,
        seams[0] ? seams[0].position - this.reachOf(step) : size - holeOf(step),
      );
      if (cost === Number.POSITIVE_INFINITY) return undefined;
      if (seams.length === 0) total += cost;
      seams.unshift({ step, ...places });
    }
    return { seams, cost: total };
  }

  /** Seams closer than this would each take the credit for one break in the rows. */
  private reachOf(step: number): number {
    return holeOf(step) + this.model.planes[0]!.lag;
  }

  private score(shift: number, aboveShift: number | undefined): Uint8Array {
    const key = `${shift} ${aboveShift}`;
    if (!this.scores.has(key)) {
      this.scores.set(key, this.model.score(this.data, shift, aboveShift));
      this.passes++;
    }
    return this.scores.get(key)!;
  }

  /** For each position of a seam: the least cost of all before it, less what the next shift would cost up to there. */
  private costsOfSeam(shift: number, step: number, earlier?: Float64Array, earlierReach = 0): Float64Array {
    const { size } = this.model;
    const hole = holeOf(step);
    const [before, after] = [this.score(shift, shift), this.score(shift + step, shift + step)];
    const excessOf = (costs: Uint8Array): Int32Array => runningExcess(costs, after);
    const lagOfColors = this.model.planes[0]!.lag;
    // The row after a seam has its neighbours above on the seam's other side, or in the hole.
    const across = hole < lagOfColors ? excessOf(this.score(shift + step, shift)) : undefined;
    const belowHole = hole > 2 ? excessOf(this.score(shift + step, undefined)) : undefined;
    const beyondHole =
      hole > 2 ? excessOf(this.score(shift + step, shift - Math.ceil(hole / lagOfColors) * lagOfColors)) : undefined;
    const costs = new Float64Array(size + 1).fill(Number.POSITIVE_INFINITY);
    let best = earlier ? Number.POSITIVE_INFINITY : 0;
    let balance = 0 - sumOf(after, 0, hole);
    for (let at = 0; at + hole <= size; at++) {
      if (earlier && at >= earlierReach) best = Math.min(best, earlier[at - earlierReach]!);
      const { lag } = this.model.planeAt(at);
      const middle = Math.min(size, at + Math.max(hole, lag));
      let cost = best + balance;
      if (across) cost += (across[middle]! - across[at + hole]!) | 0;
      if (belowHole && beyondHole) {
        const end = Math.min(size, at + hole + lag);
        cost += Math.min((belowHole[end]! - belowHole[middle]!) | 0, (beyondHole[end]! - beyondHole[middle]!) | 0);
      }
      const from = at + shift;
      if (from >= 0 && from + Math.max(0, step) <= this.data.length) {
        costs[at] = step > 0 ? cost + ((this.junk[from + step]! - this.junk[from]!) | 0) : cost;
      }
      if (at + hole < size) balance += before[at]! - after[at + hole]!;
    }
    return costs;
  }
}
