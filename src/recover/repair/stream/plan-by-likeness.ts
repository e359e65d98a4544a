// For streams whose packets ignore rows: only the likeness of rows and the total of pixels show the faults.
import type { Stretch } from "./evidence.js";
import { expectedGap } from "./fault-odds.js";
import { better, locate, type Placed } from "./locate.js";
import { ending, type Plan, planOf, totalShift } from "./plan.js";
import type { Seams } from "./seams.js";
import { shareRows } from "./share-rows.js";
import { findSites, readSite, type Sites } from "./sites.js";

const SITE_WORK = 1_600_000;
const TOTAL_WORK = 2_300_000;
const SCAN_PIXELS = 400_000;
const NEARBY_PIXELS = 12_000;
const MOST_SINGLED_OUT = 12;
/** A cut that saves this many bits is never taken back. */
const CERTAIN = 150;
const SURE = 28;
/** A shift that is free to differ by this many columns saves up to so many bits by chance. */
const [NEARLY, GAIN_BY_CHANCE] = [2, 45];
/** Near enough to the best plan to cast doubt, but not to count as equally likely. */
const RUNNER_UP = 5;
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

/** The plans in which `cuts` shift by `shift` more: through one of them, or through a new one. */
function shifted(seams: Seams, cuts: readonly Placed[], shift: number): Plan[] {
  if (shift === 0) return [planOf(cuts)];
  const { tokens } = seams;
  const plans = cuts.flatMap((cut, index) => {
    const window = {
      from: Math.max(cuts[index - 1]?.to ?? 0, tokens.atPixel(tokens.first[cut.from]! - tokens.width)),
      to: Math.min(cuts[index + 1]?.from ?? tokens.length, tokens.atPixel(tokens.first[cut.to]! + tokens.width)),
    };
    const changed = index < MOST_SINGLED_OUT && locate(seams, window, seams.shiftOf(cut) + shift, NEARBY_PIXELS);
    return changed ? [planOf(cuts.with(index, changed))] : [];
  });
  const added = plans.length > 0 && seams.work > TOTAL_WORK ? undefined : anywhere(seams, cuts, shift);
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
function evidentCuts(seams: Seams, { plain, possible }: Sites, missing: number): Placed[] {
  const cuts: Placed[] = [];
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

/**
 * The plans to settle for when one cut makes up for all that is missing, and suits its place about as well as a cut
 * with any other shift. Dither fits well enough one pixel aside, so a faint second cut that offsets such a difference
 * only casts doubt.
 */
function settledByOne(
  seams: Seams,
  singles: Plan[],
  plainJunk: readonly Stretch[],
  missing: number,
): Plan[] | undefined {
  const { length, width } = seams.tokens;
  const best = singles.reduce<Plan | undefined>(better, undefined);
  const [cut] = best?.cuts ?? [];
  if (!best || !cut || cut.score < SURE || cut.to === length) return undefined;
  if (plainJunk.some(({ from, to }) => to < cut.from || from > cut.to)) return undefined;
  const free = readSite(seams, cut, { from: 0, to: length }) ?? cut;
  const rest = missing - seams.shiftOf(free);
  const columns = rest - Math.round(rest / width) * width;
  if (Math.abs(columns) > NEARLY || free.score > cut.score + GAIN_BY_CHANCE) return undefined;
  const second = columns === 0 ? undefined : anywhere(seams, [free], columns);
  if (!second) return singles;
  if (second.score > SURE) return undefined;
  const pair = shareRows(seams, planOf([free, second]).cuts, (rest - columns) / width);
  return pair ? [...singles, { cuts: pair.cuts, score: Math.min(pair.score, best.score - RUNNER_UP) }] : singles;
}

export function planByLikeness(seams: Seams, missing: number): Plan[] {
  const bestScore = (plans: Plan[]): number => Math.max(...plans.map(({ score }) => score));
  const sites = findSites(seams);
  const single = complete(seams, [], missing);
  const settled = seams.isLarge && settledByOne(seams, single, sites.plain, missing);
  if (settled) return settled;
  // With what the search for one fault has left, further faults would go unseen, and their pixels be called decoded.
  seams.work = 0;
  let cuts = evidentCuts(seams, sites, missing);
  const plans = cuts.length > 0 ? [...complete(seams, cuts, missing), ...single] : single;
  for (const weakest of cuts.toSorted((a, b) => a.score - b.score)) {
    if (seams.work > TOTAL_WORK || weakest.score > CERTAIN || cuts.length === 1) break;
    const others = cuts.filter((cut) => cut !== weakest);
    const without = complete(seams, others, missing);
    if (bestScore(without) > bestScore(plans)) cuts = others;
    plans.push(...without);
  }
  for (let round = 0; round < SECOND_THOUGHTS && seams.work < TOTAL_WORK; round++) {
    const best = plans.reduce<Plan | undefined>(better, undefined);
    const rethought = best && reconsider(seams, best, cuts);
    if (!rethought) break;
    cuts = rethought;
    plans.push(...complete(seams, cuts, missing));
  }
  return plans;
}
