/** A set of whole numbers below `size`. */
export class BitSet {
  private readonly words: Int32Array;

  constructor(size: number) {
    this.words = new Int32Array(Math.ceil(size / 32));
  }

  has(value: number): boolean {
    return (this.words[value >>> 5]! & (1 << value)) !== 0;
  }

  /** Tells whether the value is new. */
  add(value: number): boolean {
    const word = this.words[value >>> 5]!;
    this.words[value >>> 5] = word | (1 << value);
    return (word & (1 << value)) === 0;
  }
}
