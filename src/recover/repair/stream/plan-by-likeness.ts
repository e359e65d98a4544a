// For streams whose packets ignore rows: only the likeness of rows and the total of pixels show the faults.
import type { Stretch } from "./evidence.js";
import { expectedGap } from "./fault-odds.js";
import { better, locate, type Placed } from "./locate.js";
import { ending, type Plan, planOf, totalShift } from "./plan.js";
import type { Seams } from "./seams.js";
import { shareRows } from "./share-rows.js";
import { findSites, readSite } from "./sites.js";

const SITE_WORK = 2_500_000;
const TOTAL_WORK = 4_000_000;
const SCAN_PIXELS = 400_000;
const NEARBY_PIXELS = 12_000;
const MOST_SINGLED_OUT = 12;
/** A cut that saves this many bits is never taken back. */
const CERTAIN = 150;
const SURE = 40;
const EVIDENT = 8;
/** Stating a fault takes about twice as many bits, so a site that saves fewer is not looked into. */
const PROMISING = 14;
const TELLING_WIDTH = 64;
const SECOND_THOUGHTS = 2;

/** The stretches that are more than a row away from each of the cuts. */
function between({ tokens }: Seams, cuts: readonly Placed[]): Stretch[] {
  const { first, width } = tokens;
  const sorted = planOf(cuts).cuts;
  return Array.from({ length: sorted.length + 1 }, (_, index) => {
    const [before, after] = [sorted[index - 1], sorted[index]];
    return {
      from: before ? tokens.atPixel(first[before.to]! + width) : 0,
      to: after ? tokens.atPixel(first[after.from]! - width + 1) - 1 : tokens.length,
    };
  }).filter(({ from, to }) => from <= to);
}

/** One more cut, anywhere, that shifts by `shift`. */
function anywhere(seams: Seams, cuts: readonly Placed[], shift: number): Placed | undefined {
  const found = between(seams, cuts).flatMap((window) => {
    const share = (window.to - window.from) / seams.tokens.length;
    return locate(seams, window, shift, SCAN_PIXELS * share) ?? [];
  });
  return found.reduce<Placed | undefined>(better, undefined);
}

/** The plans in which one of the cuts shifts by `shift` more. */
function stretched(seams: Seams, cuts: readonly Placed[], shift: number): Plan[] {
  if (shift === 0) return [planOf(cuts)];
  const { tokens } = seams;
  return cuts.flatMap((cut, index) => {
    const window = {
      from: Math.max(cuts[index - 1]?.to ?? 0, tokens.atPixel(tokens.first[cut.from]! - tokens.width)),
      to: Math.min(cuts[index + 1]?.from ?? tokens.length, tokens.atPixel(tokens.first[cut.to]! + tokens.width)),
    };
    const changed = index < MOST_SINGLED_OUT && locate(seams, window, seams.shiftOf(cut) + shift, NEARBY_PIXELS);
    return changed ? [planOf(cuts.with(index, changed))] : [];
  });
}

/** The plans in which `cuts` shift by `shift` more: through one of them, or through a new one. */
function shifted(seams: Seams, cuts: readonly Placed[], shift: number): Plan[] {
  const plans = stretched(seams, cuts, shift);
  const added = shift === 0 ? undefined : anywhere(seams, cuts, shift);
  return added ? [...plans, planOf([...cuts, added])] : plans;
}

/** The plans that build on `cuts` and make up for all `missing` pixels. */
function complete(seams: Seams, cuts: readonly Placed[], missing: number): Plan[] {
  const { width } = seams.tokens;
  const rest = missing - totalShift(seams, cuts);
  const end = rest === 0 ? undefined : ending(seams, rest, cuts.at(-1)?.to ?? 0);
  const plans: (Plan | undefined)[] = shifted(seams, cuts, rest);
  const columns = rest - Math.round(rest / width) * width;
  if (columns !== rest && cuts.some(({ gap }) => gap >= width / 2)) {
    const leader = shifted(seams, cuts, columns).reduce<Plan | undefined>(better, undefined);
    plans.push(leader && shareRows(seams, leader.cuts, (rest - columns) / width));
  }
  const best = plans.reduce(better, undefined);
  if (best && best.cuts.length > 1) plans.push(shareRows(seams, best.cuts, 0));
  return [...plans, end && planOf([...cuts, end])].filter((plan) => plan !== undefined);
}

/** Whether cuts that were each found on their own put the last pixel in the last column, which is no chance. */
function explainColumns(seams: Seams, cuts: readonly Placed[], missing: number): boolean {
  const { width } = seams.tokens;
  const shiftsColumns = cuts.some((cut) => seams.shiftOf(cut) % width !== 0);
  return shiftsColumns && width >= TELLING_WIDTH && (missing - totalShift(seams, cuts)) % width === 0;
}

/** The cuts that pay for themselves, whatever the rest of the stream does. */
function evidentCuts(seams: Seams, missing: number): Placed[] {
  const cuts: Placed[] = [];
  const { plain, possible } = findSites(seams);
  plain.forEach((site, index) => {
    const room = { from: cuts.at(-1)?.to ?? 0, to: plain[index + 1]?.from ?? seams.tokens.length };
    const guess = { ...site, gap: Math.round(expectedGap(seams.tokens, site)) };
    const cut = seams.work < SITE_WORK ? readSite(seams, site, room) : undefined;
    cuts.push(cut ?? { ...guess, score: seams.score(guess), earliest: site.from, latest: site.from });
  });
  for (const site of possible) {
    if (seams.work > SITE_WORK || explainColumns(seams, cuts, missing)) break;
    const room = between(seams, cuts).find(({ from, to }) => from <= site.from && site.to <= to);
    const cut = room && readSite(seams, site, room, PROMISING);
    if (cut && cut.score > EVIDENT) cuts.push(cut);
  }
  return planOf(cuts).cuts;
}

/**
 * A cut that only made up for the rest may have found a real fault, with the wrong shift. This gives it the shift that
 * suits it best, and leaves the difference to the others.
 */
function reconsider(seams: Seams, { cuts }: Plan, known: readonly Placed[]): Placed[] | undefined {
  const added = cuts.find(
    ({ from, to }) => to < seams.tokens.length && !known.some((cut) => cut.from <= to + 1 && from <= cut.to + 1),
  );
  const others = cuts.filter((cut) => cut !== added);
  const room = added && between(seams, others).find(({ from, to }) => from <= added.from && added.to <= to);
  const own = room && readSite(seams, added, room);
  return own && own.score > added.score + EVIDENT ? planOf([...others, own]).cuts : undefined;
}

export function planByLikeness(seams: Seams, missing: number): Plan[] {
  const bestScore = (plans: Plan[]): number => Math.max(...plans.map(({ score }) => score));
  let cuts = evidentCuts(seams, missing);
  // One sure cut that gives the right columns leaves only its number of rows open.
  if (cuts.length === 1 && cuts[0]!.score > SURE && explainColumns(seams, cuts, missing)) {
    const settled = stretched(seams, cuts, missing - totalShift(seams, cuts));
    if (settled.some(({ score }) => score > EVIDENT)) return settled;
  }
  const plans = complete(seams, cuts, missing);
  for (const weakest of cuts.toSorted((a, b) => a.score - b.score)) {
    if (seams.work > TOTAL_WORK || weakest.score > CERTAIN || cuts.length === 1) break;
    const others = cuts.filter((cut) => cut !== weakest);
    const without = complete(seams, others, missing);
    if (bestScore(without) > bestScore(plans)) cuts = others;
    plans.push(...without);
  }
  if (cuts.length > 0 && cuts.every(({ score }) => score <= CERTAIN)) plans.push(...complete(seams, [], missing));
  for (let round = 0; round < SECOND_THOUGHTS && seams.work < 1.5 * TOTAL_WORK; round++) {
    const best = plans.reduce<Plan | undefined>(better, undefined);
    const rethought = best && reconsider(seams, best, cuts);
    if (!rethought) break;
    cuts = rethought;
    plans.push(...complete(seams, cuts, missing));
  }
  return plans;
}
