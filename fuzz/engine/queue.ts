import type { Input } from "../input.js";
import type { Random } from "../random.js";

/** The part of a run's cost that is the same for every input. */
const BASE_COST = 1000;
/** How strongly cheap files are favoured: a file of twice the cost gets a quarter of the runs. */
const THRIFT = 2;
/** So that large files get their turn too. */
const UNWEIGHTED_EVERY = 64;
/** The mutants of a valid file get further, and many are valid again. */
const VALID_BONUS = 4;

export interface QueueEntry extends Input {
  format: string;
  /** See `Outcome`. */
  cost: number;
  digest?: number;
}

interface Shelf {
  indices: number[];
  /** The running sum of the entries' weights. */
  sums: number[];
  /** The sum of weight times cost. */
  work: number;
}

/** The index whose share of a running sum holds a random point. */
function pickBySums(random: Random, sums: readonly number[]): number {
  const ticket = random.fraction() * sums.at(-1)!;
  let [low, high] = [0, sums.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sums[middle]! > ticket) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The inputs that get mutated. Each format gets about the same time; within one, cheap and valid files get more runs. */
export class Queue<Entry extends QueueEntry = QueueEntry> {
  readonly entries: Entry[] = [];
  private readonly shelves = new Map<string, Shelf>();
  private formats: string[] = [];
  private formatSums: number[] = [];

  add(entry: Entry): void {
    const shelf = this.shelves.get(entry.format) ?? { indices: [], sums: [], work: 0 };
    const cost = BASE_COST + entry.cost;
    const weight = (entry.digest === undefined ? 1 : VALID_BONUS) / cost ** THRIFT;
    shelf.indices.push(this.entries.push(entry) - 1);
    shelf.sums.push((shelf.sums.at(-1) ?? 0) + weight);
    shelf.work += weight * cost;
    this.shelves.set(entry.format, shelf);
    let sum = 0;
    this.formats = [...this.shelves.keys()];
    this.formatSums = [...this.shelves.values()].map(({ sums, work }) => (sum += sums.at(-1)! / work));
  }

  /** Gives an index into `entries`. */
  pick(random: Random, format = this.formats[pickBySums(random, this.formatSums)]!): number {
    const { indices, sums } = this.shelves.get(format)!;
    return random.oneIn(UNWEIGHTED_EVERY) ? random.pick(indices) : indices[pickBySums(random, sums)]!;
  }
}
