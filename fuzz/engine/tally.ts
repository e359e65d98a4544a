const SEPARATOR = "\t";

/** Counts by a key of several words. It is flat, so that those of workers and shards simply add up. */
export type Tally = Record<string, number>;

export function count(tally: Tally, ...words: string[]): void {
  const key = words.join(SEPARATOR);
  tally[key] = (tally[key] ?? 0) + 1;
}

/** Counts like `count`, but joins no words until the end, which matters when it is called for every run. */
export class Counter {
  private times = 0;
  private readonly longer = new Map<string, Counter>();

  add(...words: string[]): void {
    let counter: Counter = this;
    for (const word of words) {
      let next = counter.longer.get(word);
      if (!next) {
        next = new Counter();
        counter.longer.set(word, next);
      }
      counter = next;
    }
    counter.times++;
  }

  toTally(tally: Tally = {}, prefix = ""): Tally {
    for (const [word, counter] of this.longer) {
      if (counter.times > 0) tally[prefix + word] = counter.times;
      counter.toTally(tally, prefix + word + SEPARATOR);
    }
    return tally;
  }
}

export function addTally(sum: Tally, more: Tally): Tally {
  for (const key in more) sum[key] = (sum[key] ?? 0) + more[key]!;
  return sum;
}

/** The counts whose key starts with `topic`, each with the other words of its key, sorted by them. */
export function countsOf(tally: Tally, topic: string): { words: string[]; count: number }[] {
  return Object.keys(tally)
    .filter((key) => key.startsWith(topic + SEPARATOR))
    .sort()
    .map((key) => ({ words: key.split(SEPARATOR).slice(1), count: tally[key]! }));
}
