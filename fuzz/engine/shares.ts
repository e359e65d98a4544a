/** The part of a run's cost that is the same for every input. */
const BASE_COST = 1000;
/** The mutants of a valid file get further, and many are valid again. */
const VALID_BONUS = 4;
/** Of the runs, so many go to files with rare traits. */
const RARITY_SHARE = 0.4;

/** See `Outcome`. */
export interface Weighed {
  cost: number;
  digest?: number;
  traits?: number[];
}

const costOf = ({ cost }: Weighed): number => BASE_COST + cost;

/** A file of twice the cost gets an eighth of the runs. */
const thriftOf = (entry: Weighed): number => (entry.digest === undefined ? 1 : VALID_BONUS) / costOf(entry) ** 3;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/**
 * Thrift alone would starve a variant of a format that only a few larger files show. So each trait gets time, the less
 * the more files have it, and spends it on those files by thrift.
 */
function rarities(entries: readonly Weighed[], thrifts: readonly number[]): number[] {
  const holders = new Map<number, { count: number; work: number }>();
  for (const [index, entry] of entries.entries()) {
    for (const trait of entry.traits ?? []) {
      const sum = holders.get(trait) ?? { count: 0, work: 0 };
      sum.count++;
      sum.work += thrifts[index]! * costOf(entry);
      holders.set(trait, sum);
    }
  }
  return entries.map(({ traits = [] }, index) =>
    traits.reduce((sum, trait) => {
      const { count, work } = holders.get(trait)!;
      return sum + thrifts[index]! / (work * count);
    }, 0),
  );
}

/** The share of its format's runs that each file gets. They add up to 1. */
export function sharesOf(entries: readonly Weighed[]): number[] {
  const thrifts = entries.map(thriftOf);
  const rare = rarities(entries, thrifts);
  const [allThrift, allRare] = [total(thrifts), total(rare)];
  if (allRare === 0) return thrifts.map((thrift) => thrift / allThrift);
  return thrifts.map(
    (thrift, index) => ((1 - RARITY_SHARE) * thrift) / allThrift + (RARITY_SHARE * rare[index]!) / allRare,
  );
}

/** The mean cost of a run. */
export const workOf = (entries: readonly Weighed[], shares: readonly number[]): number =>
  total(entries.map((entry, index) => costOf(entry) * shares[index]!));
