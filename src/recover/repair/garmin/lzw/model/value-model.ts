import { ContextCounts, hashed } from "./context-counts.js";
import { Neighbourhood, type ValueBits } from "./neighbourhood.js";
import { type Channel, Smoothness } from "./smoothness.js";

/** The kinds of context, from the vaguest on. With `slopes`, the step from the left is counted, not the value. */
const Kind = { none: 0, beside: 1, above: 2, slopes: 3, both: 4, four: 5, six: 6, all: 7 } as const;
const WEIGHTS = [32, 4, 4, 4, 4, 4, 4, 4];
/** The guess that a value goes on where all its neighbours have it, and the weight of that guess. */
const [PLAIN_GOES_ON, PLAIN_WEIGHT] = [0.9, 4];

export interface Learning {
  /** 1 if what is scored has been learnt already, and otherwise 0. */
  leftOut: number;
  /** Only the short contexts, which take a third of the time. */
  isQuick: boolean;
}

export interface Values {
  bits: ValueBits;
  channels: readonly Channel[];
  stride: number;
}

/** The chance of a value, given its neighbours: each longer context refines the guess of the shorter ones. */
export class ValueModel {
  private readonly counts: ContextCounts[];
  private readonly contexts = new Int32Array(WEIGHTS.length);
  private readonly smoothness: Smoothness;
  private readonly near: Neighbourhood;
  private readonly order: Int32Array;
  /** By value: how often all neighbours had it, and how often it went on. Flat areas need nothing else, and are quick. */
  private readonly plain: Int32Array;

  constructor({ bits, channels, stride }: Values, sample: Uint8Array, { leftOut, isQuick }: Learning) {
    this.counts = WEIGHTS.slice(0, isQuick ? Kind.slopes : undefined).map(
      (weight) => new ContextCounts(weight, leftOut),
    );
    this.smoothness = new Smoothness(channels);
    this.near = new Neighbourhood(bits, stride);
    this.order = this.near.rank(sample);
    this.plain = new Int32Array(2 << bits);
  }

  /** In bits, of the values that start in the byte `at`. The plane starts at `floor`; rows above lie `slip` bytes later. */
  costAt(bytes: Uint8Array, at: number, floor: number, slip: number): number {
    const { near, plain } = this;
    const { placesAByte, values } = near;
    let chance = 1;
    for (let place = at * placesAByte; place < (at + 1) * placesAByte; place++) {
      const value = near.valueAt(bytes, place);
      if (near.gather(bytes, place, floor * placesAByte, slip * placesAByte)) {
        const slot = values[0]! * 2;
        const goesOn = (plain[slot + 1]! + PLAIN_GOES_ON * PLAIN_WEIGHT) / (plain[slot]! + PLAIN_WEIGHT);
        chance *= value === values[0] ? goesOn : 1 - goesOn;
        if (value === values[0]) continue;
      }
      chance *= this.chanceOf(value);
    }
    return -Math.log2(chance);
  }

  learnAt(bytes: Uint8Array, at: number, floor: number): void {
    const { counts, contexts, near, plain } = this;
    const { placesAByte, values } = near;
    for (let place = at * placesAByte; place < (at + 1) * placesAByte; place++) {
      const value = near.valueAt(bytes, place);
      if (near.gather(bytes, place, floor * placesAByte, 0)) {
        plain[values[0]! * 2]!++;
        if (value === values[0]) {
          plain[value * 2 + 1]!++;
          continue;
        }
      }
      this.hashContexts();
      this.smoothness.chanceOf(value, values, 1);
      for (let kind = 0; kind < counts.length; kind++)
        counts[kind]!.add(contexts[kind]!, kind === Kind.slopes ? value - values[0]! : value);
    }
  }

  private hashContexts(): void {
    const { contexts, order } = this;
    const near = this.near.values;
    const beside = hashed(0, near[order[0]!]!);
    contexts[Kind.beside] = beside;
    contexts[Kind.above] = hashed(0, near[order[1]!]!);
    if (this.counts.length <= Kind.slopes) return;
    const both = hashed(beside, near[order[1]!]!);
    const four = hashed(hashed(both, near[order[2]!]!), near[order[3]!]!);
    const six = hashed(hashed(four, near[order[4]!]!), near[order[5]!]!);
    contexts[Kind.slopes] = hashed(hashed(hashed(0, near[1]! - near[2]!), near[0]! - near[2]!), near[3]! - near[1]!);
    contexts[Kind.both] = both;
    contexts[Kind.four] = four;
    contexts[Kind.six] = six;
    contexts[Kind.all] = hashed(hashed(hashed(six, near[order[6]!]!), near[order[7]!]!), near[order[8]!]!);
  }

  private chanceOf(value: number): number {
    const { counts, contexts } = this;
    const near = this.near.values;
    this.hashContexts();
    let chance = this.smoothness.chanceOf(value, near, 0);
    let vague = 0;
    let beside = 0;
    for (let kind = 0; kind < counts.length; kind++) {
      // Neither single neighbour is the longer context, so both refine the same guess and share the result.
      if (kind === Kind.beside) vague = chance;
      if (kind === Kind.above) beside = chance;
      const counted = kind === Kind.slopes ? value - near[0]! : value;
      chance = counts[kind]!.refine(contexts[kind]!, counted, kind === Kind.above ? vague : chance);
      if (kind === Kind.above) chance = (chance + beside) / 2;
    }
    return chance;
  }
}
