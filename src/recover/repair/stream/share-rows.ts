import type { Placed } from "./locate.js";
import { type Plan, planOf } from "./plan.js";
import type { Seams } from "./seams.js";

/** Divided by the square of the number of cuts, this is how many rows each may differ from its share. */
const LEEWAY = 400;

interface Choice {
  cut: Placed;
  score: number;
  before?: Choice;
}

/** Whole numbers in proportion to `weights` that add up to `total`. */
function apportion(weights: readonly number[], total: number): number[] {
  const whole = weights.reduce((sum, weight) => sum + weight, 0);
  let passed = 0;
  return weights.map((weight) => {
    const before = Math.round((passed / whole) * total);
    passed += weight;
    return Math.round((passed / whole) * total) - before;
  });
}

/**
 * Columns say how far a cut shifts the rows, but not how many whole rows it lost. This adds `extra` rows, or takes
 * them away, and deals out all lost rows anew as the cuts' scores favour.
 */
export function shareRows(seams: Seams, cuts: readonly Placed[], extra: number): Plan | undefined {
  const { width } = seams.tokens;
  const rows = cuts.reduce((sum, { gap }) => sum + Math.floor(gap / width), extra);
  if (rows < 0 || cuts.length === 0) return undefined;
  const shares = apportion(
    cuts.map(({ gap }) => gap + 1),
    rows,
  );
  const leeway = seams.isSpent ? 0 : Math.max(1, Math.floor(LEEWAY / cuts.length ** 2));
  let bySum = new Map<number, Choice | undefined>([[0, undefined]]);
  cuts.forEach((cut, index) => {
    const bonus = cut.score - seams.score(cut);
    const next = new Map<number, Choice>();
    for (let own = Math.max(0, shares[index]! - leeway); own <= Math.min(rows, shares[index]! + leeway); own++) {
      const variant = { ...cut, gap: (cut.gap % width) + own * width };
      variant.score = seams.score(variant) + bonus;
      for (const [sum, before] of bySum) {
        const score = variant.score + (before?.score ?? 0);
        if (score > (next.get(sum + own)?.score ?? -Infinity)) next.set(sum + own, { cut: variant, score, before });
      }
    }
    bySum = next;
  });
  const chosen: Placed[] = [];
  for (let choice = bySum.get(rows); choice; choice = choice.before) chosen.push(choice.cut);
  return chosen.length > 0 ? planOf(chosen) : undefined;
}
