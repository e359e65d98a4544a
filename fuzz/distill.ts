export interface Candidate {
  size: number;
  /** What it covers: branches, finding codes, or anything else. */
  covers: readonly (number | string)[];
}

/**
 * A small set that covers all that the candidates cover. The smallest is NP-hard to find, so this takes the file that
 * adds most, again and again, and then drops each file that the later ones have made needless.
 */
export function distill<Item extends Candidate>(candidates: readonly Item[]): Item[] {
  let rest = candidates.toSorted((a, b) => a.size - b.size).map((item) => ({ item, adds: item.covers }));
  const chosen: Item[] = [];
  const holders = new Map<number | string, number>();
  while (rest.length > 0) {
    const { item } = rest.reduce((best, next) => (next.adds.length > best.adds.length ? next : best));
    chosen.push(item);
    for (const goal of item.covers) holders.set(goal, (holders.get(goal) ?? 0) + 1);
    for (const entry of rest) entry.adds = entry.adds.filter((goal) => !holders.has(goal));
    rest = rest.filter(({ adds }) => adds.length > 0);
  }
  return chosen.filter(({ covers }) => {
    if (covers.some((goal) => holders.get(goal) === 1)) return true;
    for (const goal of covers) holders.set(goal, holders.get(goal)! - 1);
    return false;
  });
}
