import type { Input } from "../input.js";
import type { Random } from "../random.js";

/** The part of a run's cost that is the same for every input. */
const BASE_COST = 1000;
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
}

/** The inputs that get mutated. Every format gets the same share of the runs; within one, cheap and valid files more. */
export class Queue<Entry extends QueueEntry = QueueEntry> {
  readonly entries: Entry[] = [];
  private readonly formats: string[] = [];
  private readonly shelves = new Map<string, Shelf>();

  add(entry: Entry): void {
    if (!this.shelves.has(entry.format)) {
      this.formats.push(entry.format);
      this.shelves.set(entry.format, { indices: [], sums: [] });
    }
    const { indices, sums } = this.shelves.get(entry.format)!;
    indices.push(this.entries.push(entry) - 1);
    sums.push((sums.at(-1) ?? 0) + (entry.digest === undefined ? 1 : VALID_BONUS) / (BASE_COST + entry.cost));
  }

  /** Gives an index into `entries`. */
  pick(random: Random, format: string = random.pick(this.formats)): number {
    const { indices, sums } = this.shelves.get(format)!;
    const ticket = random.fraction() * sums.at(-1)!;
    let [low, high] = [0, sums.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle]! > ticket) high = middle;
      else low = middle + 1;
    }
    return indices[low]!;
  }
}
