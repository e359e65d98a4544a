const SEPARATOR = "\t";

/** Counts by a key of several words. It is flat, so that those of workers and shards simply add up. */
export type Tally = Record<string, number>;

export function count(tally: Tally, ...words: string[]): void {
  const key = words.join(SEPARATOR);
  tally[key] = (tally[key] ?? 0) + 1;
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
