function mix(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
  return mixed ^ (mixed >>> 15);
}

/** A seeded generator (sfc32) that is cheap to make, since every run gets its own. */
export class Random {
  private a = 0x1f123bb5;
  private b = 0x243f6a88;
  private c = 0x3707344a;
  private counter = 1;

  /** Equal keys give equal sequences. Each key is a whole number below 2^53. */
  constructor(...keys: number[]) {
    for (const key of keys) {
      this.a = mix(this.a ^ key ^ this.c);
      this.b = mix(this.b + Math.floor(key / 2 ** 32) + this.a);
      this.c = mix(this.c + this.b);
    }
    for (let step = 0; step < 6; step++) this.fraction();
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    const result = (this.a + this.b + this.counter++) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return (result >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Both ends included. */
  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  /** From 1 to `most`, with each power of two as likely as the next. */
  size(most: number): number {
    return Math.max(1, Math.floor((most + 1) ** this.fraction()));
  }

  oneIn(chances: number): boolean {
    return this.below(chances) === 0;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)]!;
  }

  bytes(count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    for (let at = 0; at < count; at++) bytes[at] = this.below(256);
    return bytes;
  }
}
