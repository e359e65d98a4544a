// For streams whose packets keep to their rows: that fixes the columns, and brackets each fault.
import type { Stretch } from "./evidence.js";
import { better, locate, type Placed, type Window } from "./locate.js";
import { ending, type Plan, planOf, totalShift } from "./plan.js";
import { findSegments, type Segment, segmentAt } from "./row-phases.js";
import type { Seams } from "./seams.js";
import { shareRows } from "./share-rows.js";
import { locateColumns } from "./sites.js";

const [SAMPLED_PIXELS, SAMPLED_IF_LARGE] = [400_000, 100_000];
/** Junk that happens to keep to the rows may reach this many bytes beyond the bracket. */
const SLACK = 600;
const MOST_SINGLED_OUT = 6;

/** Where the fault between two segments lies, given that the cut before it ends at `notBefore`. */
function bracket({ tokens }: Seams, before: Segment, after: Segment, notBefore: number): Required<Window> {
  const slack = SLACK + tokens.width;
  const [low, high] = [Math.min(before.to, after.from), Math.max(before.to, after.from)];
  return {
    from: Math.min(before.to, Math.max(notBefore, tokens.atOffset(tokens.offset[low]! - slack))),
    to: Math.min(after.to, tokens.atOffset(tokens.offset[high]! + slack)),
    startsBy: before.to,
    endsFrom: after.from,
  };
}

/** The stretch that a bracket allows which is most like noise. */
function junkIn({ evidence: { excess } }: Seams, { from, to, startsBy, endsFrom }: Required<Window>): Stretch {
  let best = { from: startsBy, to: Math.max(startsBy, endsFrom) };
  for (let token = from, lowest = from; token <= to; token++) {
    if (token <= startsBy && excess[token]! < excess[lowest]!) lowest = token;
    const isBetter = excess[token]! - excess[lowest]! > excess[best.to]! - excess[best.from]!;
    if (token >= endsFrom && isBetter) best = { from: lowest, to: token };
  }
  return best;
}

/** The cuts between segments, found one after the other. */
class Joins {
  readonly cuts: Placed[] = [];
  private readonly windows: Required<Window>[] = [];

  constructor(
    private readonly seams: Seams,
    private readonly sampledPixels: number,
  ) {}

  get end(): number {
    return this.cuts.at(-1)?.to ?? 0;
  }

  add(before: Segment, after: Segment): boolean {
    const window = bracket(this.seams, before, after, this.end);
    const shift = after.shift - before.shift;
    const cut = locateColumns(this.seams, window, junkIn(this.seams, window), shift, this.sampledPixels);
    if (!cut || cut.from < this.end) return false;
    this.cuts.push(cut);
    this.windows.push(window);
    return true;
  }

  /** The plans in which the cuts shift by `rows` more: all through one of them, or shared out. */
  withRows(rows: number): (Plan | undefined)[] {
    const { seams, cuts } = this;
    const singled = cuts.length <= MOST_SINGLED_OUT && rows !== 0 ? cuts : [];
    const plans = singled.map((cut, index) =>
      this.relocated(cuts, index, seams.shiftOf(cut) + rows * seams.tokens.width),
    );
    if (cuts.length < 2) return rows === 0 ? [planOf(cuts)] : plans;
    let shared = shareRows(seams, cuts, rows);
    for (let index = 0; shared && index < cuts.length; index++) {
      shared = better(shared, this.relocated(shared.cuts, index, seams.shiftOf(shared.cuts[index]!)));
    }
    return [...plans, shared];
  }

  private relocated(cuts: readonly Placed[], index: number, shift: number): Plan | undefined {
    const window = { ...this.windows[index]! };
    window.from = Math.max(window.from, cuts[index - 1]?.to ?? 0);
    window.to = Math.min(window.to, cuts[index + 1]?.from ?? window.to);
    const cut = locate(this.seams, window, shift, this.sampledPixels);
    return cut && planOf(cuts.with(index, cut));
  }
}

export function planByRows(seams: Seams, missing: number): Plan[] {
  const { tokens } = seams;
  const segments = findSegments(seams.evidence, missing);
  const joins = new Joins(seams, (seams.isLarge ? SAMPLED_IF_LARGE : SAMPLED_PIXELS) / segments.length);
  const rest = (): number => missing - totalShift(seams, joins.cuts);
  const plans: (Plan | undefined)[] = [];
  let last = segments[0]!;
  for (const segment of segments) {
    if (segment !== last && joins.add(last, segment)) last = segment;
    const end = ending(seams, rest(), joins.end);
    if (end && end.from <= last.to && rest() !== 0) plans.push(planOf([...joins.cuts, end]));
  }
  const fromEnd = segmentAt(tokens, tokens.length, missing);
  const isAnchored = last.shift === fromEnd.shift && last.to === tokens.length;
  if (isAnchored) plans.push(...joins.withRows(rest() / tokens.width));
  if (isAnchored && rest() === 0) return plans.filter((plan) => plan !== undefined);
  if (joins.add(last, fromEnd)) plans.push(...joins.withRows(rest() / tokens.width));
  return plans.filter((plan) => plan !== undefined);
}
