/** Costs are in eighths of a bit, so that a byte's fits in a byte. */
export const BIT = 8;
const IMPOSSIBLE = 22 * BIT;
const MOST_COST = 24 * BIT;
const WRONG_PADDING = 12 * BIT;
/** A value that equals the one mirrored about the row's middle costs halfway between this and what it would. */
const MIRRORED = 2 * BIT;
/** Saying that a row has nothing to do with the one above, as at a horizon. */
const FRESH_ROW = 10 * BIT;
/** Pictures tend to be plain at their edge, so a change there is dear even when the data is full of changes. */
const CHANGE_AT_EDGE = 4 * BIT;
const LARGE_PLANE = 2 ** 16;
const MOST_TRAINING_ROWS = 128;
/** Ordered dither repeats after this many values. */
const PERIOD = 4;
/** The first neighbour that a value equals. */
const Event = { above: 0, left: 1, period: 2, other: 3 } as const;
const EVENTS = 4;
/** The low three bits of a context say which of above, left and corner are equal. */
const [LEFT_IN_PERIOD, NO_ABOVE, NO_LEFT, CONTEXTS] = [8, 16, 32, 33];
const NONE = -1;

const costOf = (probability: number): number => Math.min(IMPOSSIBLE, Math.round(-Math.log2(probability) * BIT));
const STEP_COSTS = new Uint8Array(128).map((_, step) => Math.round((1 + 1.7 * Math.log2(1 + step)) * BIT));

/** The rows of colours, or the alpha map. */
export interface Plane {
  start: number;
  rows: number;
  stride: number;
  /** The bytes of a row before its padding. */
  used: number;
  fill: number;
  /** Bytes a value: 2 at 16 bpp, and otherwise 1, however many pixels that is. */
  unit: 1 | 2;
  /** For each byte, whether no healthy plane has it. */
  forbidden: Uint8Array;
}

/** Green leads and the others follow it, as they do along a smoothed edge. */
function colorStepCost(a: number, b: number): number {
  const green = ((a >> 5) & 63) - ((b >> 5) & 63);
  const red = Math.abs((a >> 11) - (b >> 11) - (green >> 1));
  const blue = Math.abs((a & 31) - (b & 31) - (green >> 1));
  return STEP_COSTS[Math.abs(green)]! + STEP_COSTS[red]! + STEP_COSTS[blue]!;
}

/**
 * How surprising each value is, given its neighbours above and to the left. It learns from the damaged data itself,
 * most of which is sound.
 */
export class PlaneModel {
  /** From a byte to the one that foretells it best: ordered dither repeats only after two or four rows. */
  readonly lag: number;
  private readonly eventCosts = new Uint8Array(CONTEXTS * EVENTS);
  /** Of 16-bit values, or of pairs of neighbouring bytes. */
  private readonly counts = new Uint32Array(0x10000);
  private readonly byteCounts = new Uint32Array(256);
  /** Worked out on first use; 0 until then. */
  private readonly missCosts = new Uint8Array(0x10000);
  private total = 0;
  /** From a byte to the one whose value a new value is likely to be near; 0 if there is none. */
  private toGuide = 0;
  private above = NONE;
  private left = NONE;
  private period = NONE;

  constructor(
    readonly plane: Plane,
    data: Uint8Array,
  ) {
    const { start, rows, stride } = plane;
    const own = data.subarray(start, start + rows * stride);
    const step = stride * (Math.ceil(rows / MOST_TRAINING_ROWS) | 1);
    const matches = (lag: number): number => {
      let count = 0;
      for (let row = 4 * stride; row < own.length; row += step) {
        for (let at = row; at < row + stride && at < own.length; at++) if (own[at] === own[at - lag]) count++;
      }
      return count;
    };
    this.lag = [2 * stride, 4 * stride].reduce(
      (best, lag) => (matches(lag) > matches(best) * 1.05 ? lag : best),
      stride,
    );
    this.train(own, step);
  }

  /**
   * Writes the cost of each byte of the plane, were it `data[position + shift]`. Its neighbours above are taken from
   * `aboveShift`; none are when that is undefined. Only the rows that reach into `part` are scored.
   */
  score(
    data: Uint8Array,
    shift: number,
    aboveShift: number | undefined,
    costs: Uint8Array,
    part = [0, costs.length],
  ): void {
    const { start, rows, stride } = this.plane;
    const end = Math.min(part[1]!, start + rows * stride);
    const fresh = new Uint8Array(stride);
    // A row is scored a second time, as a fresh one; in a large plane only if it is dearer than the last.
    const tolerance = end - part[0]! > LARGE_PLANE || part[1]! < costs.length ? 1.2 : 0;
    let previous = 0;
    for (let row = start + Math.max(0, Math.floor((part[0]! - start) / stride)) * stride; row < end; row += stride) {
      const above = aboveShift === undefined || row - this.lag < start ? -1 : row - this.lag + aboveShift;
      const own = costs.subarray(row, row + stride);
      // The row just above guides the values that are new, even when another foretells the pattern better.
      this.toGuide = aboveShift === shift && row > start ? -stride : above < 0 ? 0 : above - row - shift;
      let cost = this.scoreRow(data, row + shift, above, own);
      if (aboveShift === shift && above >= 0 && cost > previous * tolerance + FRESH_ROW) {
        const freshCost = this.scoreRow(data, row + shift, -1, fresh.fill(0)) + FRESH_ROW;
        if (freshCost < cost) {
          own.set(fresh);
          for (let share = 0; share < FRESH_ROW; share++) own[Math.floor((share * stride) / FRESH_ROW)]!++;
          cost = freshCost;
        }
      }
      previous = cost;
    }
  }

  private scoreRow(data: Uint8Array, from: number, above: number, costs: Uint8Array): number {
    const { stride, used, unit, fill } = this.plane;
    const length = Math.min(stride, data.length - from);
    const end = Math.min(used, length);
    const first = from < 0 ? Math.ceil(-from / unit) * unit : 0;
    const hasAbove = above >= 0 && above + end <= data.length;
    const isWhole = first === 0 && end === used;
    let sum = 0;
    for (let x = first; x + unit <= end; x += unit) {
      const mirror = isWhole ? from + used - unit - x : -1;
      const cost = Math.min(
        MOST_COST,
        this.costAt(data, from + x, hasAbove ? above + x : -1, x - first, mirror) >> (unit - 1),
      );
      costs[x] = costs[x + unit - 1] = cost;
      sum += cost * unit;
    }
    for (let x = Math.max(used, first); x < length; x++) {
      costs[x] = data[from + x] === fill ? 0 : WRONG_PADDING;
      sum += costs[x]!;
    }
    return sum;
  }

  private valueAt(data: Uint8Array, at: number): number {
    return this.plane.unit === 1 ? data[at]! : data[at]! | (data[at + 1]! << 8);
  }

  /** Sets the neighbours of the value at `at`, which has `room` bytes of its row before it, and gives its row in the event table. */
  private lookAround(data: Uint8Array, at: number, aboveAt: number, room: number): number {
    const { unit } = this.plane;
    const value = this.valueAt(data, at);
    const left = room > 0 ? this.valueAt(data, at - unit) : NONE;
    const above = aboveAt < 0 ? NONE : this.valueAt(data, aboveAt);
    const period = room >= PERIOD * unit ? this.valueAt(data, at - PERIOD * unit) : NONE;
    let context = room > PERIOD * unit && left === this.valueAt(data, at - (PERIOD + 1) * unit) ? LEFT_IN_PERIOD : 0;
    if (above === NONE) context |= NO_ABOVE | (left === period ? 1 : 0);
    else if (left === NONE) context = NO_LEFT;
    else {
      const corner = this.valueAt(data, aboveAt - unit);
      context |= (above === left ? 1 : 0) | (left === corner ? 2 : 0) | (above === corner ? 4 : 0);
    }
    this.left = left;
    this.above = above;
    this.period = period;
    const event =
      value === above ? Event.above : value === left ? Event.left : value === period ? Event.period : Event.other;
    return context * EVENTS + event;
  }

  private costAt(data: Uint8Array, at: number, aboveAt: number, room: number, mirrorAt: number): number {
    const value = this.valueAt(data, at);
    if (this.plane.unit === 1 && this.plane.forbidden[value]) return IMPOSSIBLE;
    const outcome = this.lookAround(data, at, aboveAt, room);
    const cost = this.eventCosts[outcome]!;
    if (outcome % EVENTS !== Event.other) return cost;
    const { above, left, period } = this;
    let miss = Math.min(this.missCost(value, above < 0 ? left : above), this.missCost(value, left < 0 ? above : left));
    const guide = at + this.toGuide;
    if (this.toGuide !== 0 && guide >= 0 && guide + 1 < data.length && guide !== aboveAt) {
      miss = Math.min(miss, this.missCost(value, this.valueAt(data, guide)));
    }
    if (period !== NONE) miss = Math.min(miss, this.missCost(value, period) + BIT);
    const isMirrored = miss > MIRRORED && mirrorAt >= 0 && this.valueAt(data, mirrorAt) === value;
    return cost + (isMirrored ? (miss + MIRRORED) >> 1 : miss);
  }

  /** A value's own occurrence is not counted, or noise would seem to be expected. */
  private missCost(value: number, neighbour: number): number {
    if (this.plane.unit === 2) {
      this.missCosts[value] ||= costOf(Math.max(0, this.counts[value]! - 1) / (this.total + 1) + 2 ** -18) + BIT;
      return Math.min(this.missCosts[value]!, neighbour < 0 ? IMPOSSIBLE : colorStepCost(value, neighbour) + BIT);
    }
    const other = neighbour < 0 ? value : neighbour;
    const pair = (other << 8) | value;
    if (this.missCosts[pair] === 0) {
      const alone = Math.max(0.1, this.byteCounts[value]! - 1) / (this.total + 26);
      const seen = Math.max(0, this.counts[pair]! - 2);
      this.missCosts[pair] = costOf((seen + 30 * alone) / (2 * this.byteCounts[other]! + 30)) + BIT / 2;
    }
    return this.missCosts[pair]!;
  }

  private train(own: Uint8Array, step: number): void {
    const { stride, unit } = this.plane;
    const events = new Float64Array(CONTEXTS * EVENTS).fill(0.5);
    const room = (PERIOD + 1) * unit;
    for (let row = this.lag + room; row < own.length; row += step) {
      // Every byte offset counts, since lost bytes may have turned the 16-bit values round.
      for (let at = row; at < row + stride && at + unit <= own.length; at++) {
        events[this.lookAround(own, at, NONE, room)]!++;
        events[this.lookAround(own, at, at - this.lag, 0)]!++;
        const outcome = this.lookAround(own, at, at - this.lag, room);
        events[outcome]!++;
        if (outcome % EVENTS === Event.other) this.countMiss(this.valueAt(own, at), this.above, this.left);
      }
    }
    for (let first = 0; first < events.length; first += EVENTS) {
      const counts = events.subarray(first, first + EVENTS);
      const total = counts.reduce((sum, count) => sum + count);
      this.eventCosts.set(
        counts.map((count) => costOf(count / total)),
        first,
      );
    }
    const atEdge = NO_LEFT * EVENTS + Event.other;
    this.eventCosts[atEdge] = Math.max(this.eventCosts[atEdge]!, CHANGE_AT_EDGE);
  }

  private countMiss(value: number, above: number, left: number): void {
    this.total++;
    if (this.plane.unit === 2) this.counts[value]!++;
    else {
      this.byteCounts[value]!++;
      this.counts[(above << 8) | value]!++;
      this.counts[(left << 8) | value]!++;
    }
  }
}
