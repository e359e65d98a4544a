const GOLDEN_RATIO = 0x9e3779b1;

/** Numbers colours in the order that they are first seen. A `Map` is far slower and larger for millions of them. */
export class ColorTable {
  size = 0;
  colors: Uint32Array;
  /** A colour's number plus 1; never more than half full. */
  private slots: Uint32Array;
  private shift: number;

  constructor(expected = 256) {
    const bits = Math.max(4, Math.ceil(Math.log2(expected + 1)) + 1);
    this.slots = new Uint32Array(2 ** bits);
    this.colors = new Uint32Array(2 ** (bits - 1));
    this.shift = 32 - bits;
  }

  private slotOf(color: number): number {
    const { slots, colors } = this;
    let slot = Math.imul(color, GOLDEN_RATIO) >>> this.shift;
    while (slots[slot] !== 0 && colors[slots[slot]! - 1] !== color) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  /** -1 for a colour that was never added. */
  find(color: number): number {
    return this.slots[this.slotOf(color)]! - 1;
  }

  add(color: number): number {
    if (this.size === this.colors.length) this.grow();
    const slot = this.slotOf(color);
    if (this.slots[slot] === 0) {
      this.colors[this.size++] = color;
      this.slots[slot] = this.size;
    }
    return this.slots[slot]! - 1;
  }

  private grow(): void {
    const known = this.colors;
    this.colors = new Uint32Array(known.length * 2);
    this.slots = new Uint32Array(known.length * 4);
    this.shift--;
    this.size = 0;
    for (const color of known) this.add(color);
  }
}
