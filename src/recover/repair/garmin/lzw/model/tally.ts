/** Only noise fills so many, and there is nothing to learn from more of it. */
const [FIRST_SLOTS, MOST_SLOTS] = [2 ** 10, 2 ** 19];

/** Numbers by hashed key, which a `Map` would take several times as long for. */
export class Tally {
  /** Slots of a key, which is 0 in a free one, and its numbers. */
  cells: Int32Array;
  private taken = 0;
  private mask = FIRST_SLOTS - 1;

  constructor(private readonly width: number) {
    this.cells = new Int32Array(FIRST_SLOTS * width);
  }

  get isFull(): boolean {
    return this.taken * 2 >= MOST_SLOTS;
  }

  /** Where the key's numbers are. Those of an unknown key are 0. */
  find(hash: number): number {
    const { cells, mask, width } = this;
    const key = hash | 1;
    let slot = (hash >>> 1) & mask;
    while (cells[slot * width] !== key && cells[slot * width] !== 0) slot = (slot + 1) & mask;
    return slot * width + 1;
  }

  claim(hash: number): number {
    const at = this.find(hash);
    if (this.cells[at - 1] !== 0) return at;
    this.cells[at - 1] = hash | 1;
    if (++this.taken * 2 <= this.mask + 1) return at;
    this.grow();
    return this.find(hash);
  }

  private grow(): void {
    const { cells: old, width } = this;
    this.mask = Math.min((this.mask + 1) * 8, MOST_SLOTS) - 1;
    this.cells = new Int32Array((this.mask + 1) * width);
    for (let from = 0; from < old.length; from += width) {
      if (old[from] === 0) continue;
      const to = this.find(old[from]!) - 1;
      for (let step = 0; step < width; step++) this.cells[to + step] = old[from + step]!;
    }
  }
}
