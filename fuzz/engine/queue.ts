import type { Input } from "../input.js";
import type { Random } from "../random.js";
import { sharesOf, type Weighed, workOf } from "./shares.js";

/** So that large files get their turn too. */
const UNWEIGHTED_EVERY = 128;

export interface QueueEntry extends Input, Weighed {
  format: string;
}

interface Shelf {
  indices: number[];
  /** Worked out when they are first needed after a change: the running sum of the shares, and a run's mean cost. */
  odds?: { sums: number[]; work: number };
}

function runningSums(values: readonly number[]): number[] {
  let sum = 0;
  return values.map((value) => (sum += value));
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

/** The inputs that get mutated. A format gets time by its number of files, which grows with the code that it has. */
export class Queue<Entry extends QueueEntry = QueueEntry> {
  readonly entries: Entry[] = [];
  private readonly shelves = new Map<string, Shelf>();
  /** Like a shelf's odds, since every run picks a shelf and few add a file. */
  private shelfOdds?: { shelves: Shelf[]; sums: number[] };

  add(entry: Entry): void {
    const indices = this.shelves.get(entry.format)?.indices ?? [];
    indices.push(this.entries.push(entry) - 1);
    this.shelves.set(entry.format, { indices });
    this.shelfOdds = undefined;
  }

  /** Gives an index into `entries`. */
  pick(random: Random, format?: string): number {
    const shelf = format === undefined ? this.pickShelf(random) : this.shelves.get(format)!;
    if (random.oneIn(UNWEIGHTED_EVERY)) return random.pick(shelf.indices);
    return shelf.indices[pickBySums(random, this.oddsOf(shelf).sums)]!;
  }

  private pickShelf(random: Random): Shelf {
    if (!this.shelfOdds) {
      const shelves = [...this.shelves.values()];
      const weights = shelves.map((shelf) => shelf.indices.length / this.oddsOf(shelf).work);
      this.shelfOdds = { shelves, sums: runningSums(weights) };
    }
    return this.shelfOdds.shelves[pickBySums(random, this.shelfOdds.sums)]!;
  }

  private oddsOf(shelf: Shelf): NonNullable<Shelf["odds"]> {
    if (!shelf.odds) {
      const entries = shelf.indices.map((index) => this.entries[index]!);
      const shares = sharesOf(entries);
      shelf.odds = { sums: runningSums(shares), work: workOf(entries, shares) };
    }
    return shelf.odds;
  }
}
