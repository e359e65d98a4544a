import type { Stretch } from "./evidence.js";
import type { Cut, Seams } from "./seams.js";

/** A cut with its score, and the tokens between which its start could be about as well. */
export interface Placed extends Cut {
  score: number;
  earliest: number;
  latest: number;
}

/** Where a cut may lie: within `from` to `to`, starting by `startsBy` and ending no sooner than `endsFrom`. */
export interface Window extends Stretch {
  startsBy?: number;
  endsFrom?: number;
}

type Scored = Cut & { score: number };

/** Readings this many bits behind the best are still possible. */
const PLAUSIBLE = 10;
const OUTDONE = 150;
/** Once a cut saves this many bits, a place that does not show an eighth of that is not refined. */
const DECISIVE = 100;
const SAMPLED_PIXELS = 900_000;
const SUSPECTS = 48;
const [REFINED, REFINED_IF_LARGE] = [7, 4];
/** The likeness of rows is worth less than this a pixel, so a scan cannot make up for a greater lead of junk. */
const MOST_BITS_A_PIXEL = 2;
/** The model is too sure of itself; its bits count for this much when readings are weighed against each other. */
const TEMPER = 1;

/** The starts of the junk that is dearest to explain as picture. */
function suspects({ evidence }: Seams, from: number, to: number): number[] {
  const { excess, junkEnd } = evidence;
  const worth = (token: number): number => excess[Math.max(junkEnd[token]!, token + 1)]! - excess[token]!;
  const found: number[] = [];
  const block = Math.ceil((to - from) / SUSPECTS);
  for (let start = from; start < to; start += block) {
    let best = start;
    for (let token = start; token < Math.min(to, start + block); token++) if (worth(token) > worth(best)) best = token;
    found.push(best);
  }
  return found.sort((a, b) => worth(b) - worth(a));
}

class Search {
  best: Scored | undefined;
  readonly tried = new Map<number, Scored | undefined>();

  constructor(
    private readonly seams: Seams,
    private readonly window: Required<Window>,
    private readonly shift: number,
  ) {}

  /** The best cut that starts at a token. */
  startingAt(from: number): Scored | undefined {
    if (from < this.window.from || from > this.window.startsBy) return undefined;
    if (!this.tried.has(from) && !(this.best && this.seams.isSpent)) {
      const { tokens, evidence } = this.seams;
      const least = Math.max(from, this.window.endsFrom, tokens.atPixel(tokens.first[from]! - this.shift));
      const junkEnd = Math.min(this.window.to, evidence.junkEnd[least]!);
      this.tried.set(from, better(this.cut(from, least), junkEnd > least ? this.cut(from, junkEnd) : undefined));
      this.best = better(this.best, this.tried.get(from));
    }
    return this.tried.get(from);
  }

  /** Closes in on the best start near a cut's, and then on the best end. */
  refine(start: Scored, stride: number): Scored {
    if (this.seams.isSpent) return start;
    let best = start;
    const shrink = (step: number): number => (this.seams.isLarge && step > 1 ? (step + 3) >> 2 : step >> 1);
    for (let step = stride; step >= 1; step = shrink(step)) {
      const centre = best.from;
      for (const away of [-3, -2, -1, 1, 2, 3]) best = better(best, this.startingAt(centre + away * step));
    }
    const { from, to } = best;
    for (const away of [-2, -1, 1, 2, 3]) best = better(best, this.cut(from, to + away));
    this.tried.set(from, best);
    return best;
  }

  private cut(from: number, to: number): Scored | undefined {
    const { first } = this.seams.tokens;
    if (to < Math.max(from, this.window.endsFrom) || to > this.window.to) return undefined;
    const cut = { from, to, gap: first[to]! - first[from]! + this.shift };
    return cut.gap < 0 || this.isOutdone(cut) ? undefined : { from, to, gap: cut.gap, score: this.seams.score(cut) };
  }

  /** Cuts in one place line the same rows up, so one that parts junk from data far worse than the best needs no trial. */
  private isOutdone({ from, to }: Cut): boolean {
    const { best } = this;
    const { excess } = this.seams.evidence;
    const { first, width } = this.seams.tokens;
    if (!best || first[from]! > first[best.to]! + width || first[to]! < first[best.from]! - width) return false;
    return excess[to]! - excess[from]! < excess[best.to]! - excess[best.from]! - OUTDONE;
  }
}

export function better<First extends { score: number } | undefined, Second extends { score: number } | undefined>(
  a: First,
  b: Second,
): First | NonNullable<Second> {
  return b && (!a || b.score > a.score) ? b : a;
}

/**
 * Weighs all the starts that were tried. Where many are about as good, as in a picture of noise, the middle one
 * misplaces the fewest pixels, and together they count for more than the best alone.
 */
function weigh(seams: Seams, tried: Scored[], best: Scored, stride: number): Placed {
  const { first, width } = seams.tokens;
  const plausible = tried.filter(({ score }) => score >= best.score - PLAUSIBLE).sort((a, b) => a.from - b.from);
  const weights = plausible.map(({ from, score }, index) => {
    const standsFor = Math.min(stride, (plausible[index + 1]?.from ?? from + 1) - from);
    return standsFor * 2 ** ((score - best.score) * TEMPER);
  });
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  let passed = 0;
  const reachesHalf = (weight: number): boolean => {
    passed += weight;
    return passed >= total / 2;
  };
  const middle = plausible[weights.findIndex(reachesHalf)] ?? best;
  const chosen = Math.abs(first[middle.from]! - first[best.from]!) > 2 * width ? middle : best;
  return {
    ...chosen,
    score: best.score + Math.log2(total),
    earliest: plausible[0]!.from,
    latest: plausible.at(-1)!.from,
  };
}

/** The best cut in a window that moves what follows it by `shift` pixels. None if it would score far below `toBeat`. */
export function locate(
  seams: Seams,
  window: Window,
  shift: number,
  sampledPixels = SAMPLED_PIXELS,
  toBeat = -Infinity,
): Placed | undefined {
  const { from, to, endsFrom = from } = window;
  const startsBy = Math.min(to, window.startsBy ?? to);
  const search = new Search(seams, { from, to, startsBy, endsFrom }, shift);
  const stride = Math.max(1, Math.ceil((startsBy - from) / Math.max(8, sampledPixels / seams.tokens.width)));
  // The likeliest junk goes first, since it rules out many others.
  for (const token of suspects(seams, from, startsBy)) search.startingAt(token);
  search.startingAt(startsBy);
  const mostLikeness = seams.isLarge ? MOST_BITS_A_PIXEL * seams.tokens.width : Infinity;
  if (search.best && search.best.score < toBeat - mostLikeness) return undefined;
  if (!search.best || search.best.score < mostLikeness)
    for (let token = from; token < startsBy; token += stride) search.startingAt(token);
  const found = (): Scored[] => [...search.tried.values()].filter((cut) => cut !== undefined);
  const { first, width } = seams.tokens;
  const isNear = (a: Cut, b: Cut): boolean => Math.abs(first[a.from]! - first[b.from]!) <= width;
  let rest = found().sort((a, b) => b.score - a.score);
  const weighed: Scored[] = [];
  for (let round = 0; round < (seams.isLarge ? REFINED_IF_LARGE : REFINED) && rest.length > 0; round++) {
    const lead = weighed.reduce((most, { score }) => Math.max(most, score), 0);
    if (lead > DECISIVE && rest[0]!.score < lead / 8) break;
    const leader = search.refine(rest[0]!, stride);
    const echo = seams.isSpent ? 0 : seams.echo(leader);
    const around = found().filter((cut) => isNear(cut, leader) && !weighed.some(({ from }) => from === cut.from));
    weighed.push(...around.map((cut) => ({ ...cut, score: cut.score - echo })));
    rest = rest.slice(1).filter((cut) => !isNear(cut, leader));
  }
  const best = weighed.reduce<Scored | undefined>(better, undefined);
  return best && weigh(seams, [...weighed, ...rest.filter(({ score }) => score <= best.score)], best, stride);
}
