/**
 * Learns how often each symbol occurs in each context, and then prices symbols in bits. Rare contexts lean on
 * coarser ones, made by dropping low bits. What was seen once counts as unseen, so damage cannot vouch for itself.
 */
export class ContextTable {
  /** Indexed by context * symbols + symbol: counts at first, and bits after `price`. */
  readonly cells: Float32Array;

  /** `drops`: the bits to drop for each coarser level in turn. */
  constructor(
    contexts: number,
    readonly symbols: number,
    private readonly drops: readonly number[],
  ) {
    this.cells = new Float32Array(contexts * symbols);
  }

  price(): void {
    toProbabilities(this.cells, this.symbols, this.drops);
    for (let cell = 0; cell < this.cells.length; cell++) this.cells[cell] = -Math.log2(this.cells[cell]!);
  }
}

function coarsened(counts: Float32Array, symbols: number, drop: number): Float32Array {
  const contexts = counts.length / symbols;
  const coarse = new Float32Array((((contexts - 1) >> drop) + 1) * symbols);
  for (let context = 0, cell = 0; context < contexts; context++) {
    const base = (context >> drop) * symbols;
    for (let symbol = 0; symbol < symbols; symbol++) coarse[base + symbol]! += counts[cell++]!;
  }
  return coarse;
}

/** Turns counts into probabilities in place, with Witten-Bell smoothing. */
export function toProbabilities(counts: Float32Array, symbols: number, drops: readonly number[]): void {
  const [drop = 31, ...coarser] = drops;
  const fallback = drops.length > 0 ? coarsened(counts, symbols, drop) : new Float32Array(symbols).fill(1 / symbols);
  if (drops.length > 0) toProbabilities(fallback, symbols, coarser);
  for (let context = 0, base = 0; base < counts.length; context++, base += symbols) {
    let total = 0;
    let seen = 0;
    for (let symbol = 0; symbol < symbols; symbol++) {
      total += counts[base + symbol]!;
      if (counts[base + symbol]! > 0) seen++;
    }
    const parent = (context >> drop) * symbols;
    for (let symbol = 0; symbol < symbols; symbol++) {
      const repeats = Math.max(0, counts[base + symbol]! - 1);
      counts[base + symbol] = (repeats + (seen + 1) * fallback[parent + symbol]!) / (total + 1);
    }
  }
}
