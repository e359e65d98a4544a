/** Some bits of a value that form a number: a colour component, an alpha or an index. */
export interface Channel {
  shift: number;
  mask: number;
}

const ACTIVITIES = 8;
/** The error of the channel before, from -2 to 2. */
const LEADS = 5;
const PRIOR = 8;

/** How likely a value is, as numbers that lie near those of its neighbours. It needs no value to have been seen before. */
export class Smoothness {
  private readonly counts: Float64Array;
  private readonly totals: Float64Array;
  private readonly size: number;

  constructor(private readonly channels: readonly Channel[]) {
    this.size = Math.max(...channels.map(({ mask }) => mask + 1));
    this.totals = new Float64Array(channels.length * ACTIVITIES * LEADS);
    this.counts = new Float64Array(this.totals.length * this.size);
    for (let row = 0; row < this.totals.length; row++) {
      const { mask } = channels[Math.floor(row / (ACTIVITIES * LEADS))]!;
      for (let error = 0; error <= mask; error++) {
        const prior = PRIOR / (1 + Math.min(error, mask + 1 - error)) ** 2;
        this.counts[row * this.size + error] = prior;
        this.totals[row]! += prior;
      }
    }
  }

  /** `near` starts with the neighbours to the left, above, above left and above right. Then adds `sightings`. */
  chanceOf(value: number, near: Int32Array, sightings: number): number {
    const { channels, counts, totals, size } = this;
    let chance = 1;
    let lead = 0;
    for (let index = 0; index < channels.length; index++) {
      const { shift, mask } = channels[index]!;
      const left = (near[0]! >> shift) & mask;
      const above = (near[1]! >> shift) & mask;
      const aboveLeft = (near[2]! >> shift) & mask;
      const aboveRight = (near[3]! >> shift) & mask;
      const change = Math.abs(left - aboveLeft) + Math.abs(above - aboveLeft) + Math.abs(aboveRight - above);
      const activity = Math.min(ACTIVITIES - 1, 32 - Math.clz32(change));
      const error = ((value >> shift) & mask) - ((4 * left + 3 * above + aboveRight + 4) >> 3);
      const row = (index * ACTIVITIES + activity) * LEADS + lead + 2;
      const cell = row * size + (error & mask);
      chance *= counts[cell]! / totals[row]!;
      counts[cell]! += sightings;
      totals[row]! += sightings;
      lead = Math.max(-2, Math.min(2, error));
    }
    return chance;
  }
}
