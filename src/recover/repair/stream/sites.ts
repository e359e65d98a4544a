import type { Evidence, Stretch } from "./evidence.js";
import { expectedGap } from "./fault-odds.js";
import { better, locate, type Placed, type Window } from "./locate.js";
import { modulo } from "./row-phases.js";
import type { Seams } from "./seams.js";

const LEAST_JUNK = 8;
const PLAIN_JUNK = 150;
const JUNK_SITES = 6;
const BREAK_SITES = 8;
const SITE_PIXELS = 6_000;
const COLUMN_WORK = 4_000_000;
const SHIFTS_TRIED = 2;

/** For each token, how much worse the row from it on fits the one above it, compared with not looking above at all. */
function misfits({ tokens, near, alone }: Evidence): Float32Array {
  const { first, width, length } = tokens;
  const misfit = new Float32Array(length).fill(-Infinity);
  for (let token = tokens.atPixel(width), end = token, sum = 0; token < length; token++) {
    for (; end < length && first[end]! < first[token]! + width; end++) sum += near[end]! - alone[end]!;
    misfit[token] = sum;
    sum -= near[token]! - alone[token]!;
  }
  return misfit;
}

function indexOfHighest(values: Float32Array): number {
  let highest = 0;
  for (let index = 1; index < values.length; index++) if (values[index]! > values[highest]!) highest = index;
  return highest;
}

/** Tokens from which the next row fits worst. */
function breaks(seams: Seams, taken: readonly Stretch[]): Stretch[] {
  const { tokens, evidence } = seams;
  const { first, width } = tokens;
  const misfit = misfits(evidence);
  const clear = ({ from, to }: Stretch): unknown =>
    misfit.fill(-Infinity, tokens.atPixel(first[from]! - width), tokens.atPixel(first[to]! + width) + 1);
  taken.forEach(clear);
  const found: Stretch[] = [];
  while (found.length < BREAK_SITES) {
    const worst = indexOfHighest(misfit);
    if (!Number.isFinite(misfit[worst])) break;
    found.push({ from: worst, to: worst });
    clear(found.at(-1)!);
  }
  return found;
}

export interface Sites {
  /** Plain junk, in order. */
  plain: Stretch[];
  /** Other places where a fault may be, the likeliest first. */
  possible: Stretch[];
}

export function findSites(seams: Seams): Sites {
  const { excess } = seams.evidence;
  const worth = ({ from, to }: Stretch): number => excess[to]! - excess[from]!;
  const junk = seams.evidence.junk(LEAST_JUNK);
  const plain = junk.filter((stretch) => worth(stretch) > PLAIN_JUNK);
  const slight = junk.filter((stretch) => worth(stretch) <= PLAIN_JUNK).sort((a, b) => worth(b) - worth(a));
  return { plain, possible: [...breaks(seams, plain), ...slight.slice(0, JUNK_SITES)] };
}

/** The best cut in a window that shifts the columns as `shift` does, with no whole row lost or as many as is usual. */
export function locateColumns(
  seams: Seams,
  window: Window,
  site: Stretch,
  shift: number,
  sampledPixels?: number,
): Placed | undefined {
  const { first, width } = seams.tokens;
  const junkPixels = first[site.to]! - first[site.from]!;
  const leastGap = modulo(shift + junkPixels, width);
  const usualRows = Math.max(1, Math.round((expectedGap(seams.tokens, site) - leastGap) / width));
  let best: Placed | undefined;
  for (const rows of [0, -1, usualRows]) {
    best = better(best, locate(seams, window, leastGap + rows * width - junkPixels, sampledPixels, best?.score));
  }
  return best;
}

/** The best cut near a site, whatever its shift. None if its junk and its best shift together save under `leastBits`. */
export function readSite(seams: Seams, site: Stretch, within: Stretch, leastBits = -Infinity): Placed | undefined {
  const { tokens } = seams;
  const { first, width } = tokens;
  // Every column is tried, so a very wide picture gets only the nearest ones on either side.
  const reach = Math.min(width, Math.ceil(COLUMN_WORK / width));
  const gaps = Array.from({ length: reach }, (_, index) => modulo(index - (reach >> 1), width));
  const fits = gaps.map((gap) => ({ gap, fit: seams.likeness({ ...site, gap }, 0) })).sort((a, b) => b.fit - a.fit);
  const { excess } = seams.evidence;
  if (fits[0]!.fit + excess[site.to]! - excess[site.from]! < leastBits) return undefined;
  const shifts = fits.slice(0, SHIFTS_TRIED).map(({ gap }) => seams.shiftOf({ ...site, gap }));
  const window = {
    from: Math.max(within.from, tokens.atPixel(first[site.from]! - width) - 1),
    to: Math.min(within.to, tokens.atPixel(first[site.to]! + width) + 1),
  };
  let best: Placed | undefined;
  for (const shift of shifts) best = better(best, locateColumns(seams, window, site, shift, SITE_PIXELS));
  return best;
}
