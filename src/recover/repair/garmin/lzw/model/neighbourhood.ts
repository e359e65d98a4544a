/** Columns to the left and rows up. Ordered dither repeats after two or four of either. */
// biome-ignore format: one pair a neighbour
const NEIGHBOURS = [[1, 0], [0, 1], [1, 1], [-1, 1], [2, 0], [0, 2], [4, 0], [0, 4], [3, 0]] as const;
export const FURTHEST_NEIGHBOUR = 4;
const IN_ROW = [0, 4, 6];
const IN_COLUMN = [1, 5, 7];
const RANKING_SAMPLE = 4000;
/** A further neighbour must match this much more often to come before a nearer one. */
const CLEARLY_MORE = 1.05;

/** A value is half a byte, a byte or two. */
export type ValueBits = 4 | 8 | 16;

/** The values around one. Rows count as one long line, so a part of a picture looks the same wherever it is shifted to. */
export class Neighbourhood {
  /** It starts with those to the left, above, above left and above right. */
  readonly values = new Int32Array(NEIGHBOURS.length);
  /** Places count in half bytes for values of four bits, and otherwise in bytes. */
  readonly placesAByte: number;
  private readonly distances: Int32Array;
  private readonly isAbove = Int32Array.from(NEIGHBOURS, ([, up]) => Math.sign(up));

  constructor(
    private readonly bits: ValueBits,
    stride: number,
  ) {
    this.placesAByte = bits === 4 ? 2 : 1;
    const [column, row] = [bits === 16 ? 2 : 1, stride * this.placesAByte];
    this.distances = Int32Array.from(NEIGHBOURS, ([left, up]) => left * column + up * row);
  }

  valueAt(bytes: Uint8Array, place: number): number {
    if (this.bits === 8) return bytes[place]!;
    return this.bits === 4 ? (bytes[place >> 1]! >> ((place & 1) * 4)) & 15 : bytes[place]! | (bytes[place + 1]! << 8);
  }

  /** Fills `values`, and tells whether they are all equal. The plane starts at `floor`; rows above lie `slip` later. */
  gather(bytes: Uint8Array, place: number, floor: number, slip: number): boolean {
    const { values, distances, isAbove } = this;
    const left = place - distances[0]! >= floor ? this.valueAt(bytes, place - distances[0]!) : 0;
    let differences = 0;
    values[0] = left;
    for (let index = 1; index < values.length; index++) {
      const source = place - distances[index]! + slip * isAbove[index]!;
      const value = source >= floor && source < place ? this.valueAt(bytes, source) : left;
      values[index] = value;
      differences |= value ^ left;
    }
    return differences === 0;
  }

  /** Indices into `values`. Those in the row and in the column that most often equal the value lead. */
  rank(sample: Uint8Array): Int32Array {
    const matches = new Int32Array(NEIGHBOURS.length);
    const end = sample.length * this.placesAByte - 1;
    for (let place = 0; place < end; place += Math.floor(end / RANKING_SAMPLE) | 1) {
      const value = this.valueAt(sample, place);
      this.gather(sample, place, 0, 0);
      for (let index = 0; index < matches.length; index++) if (this.values[index] === value) matches[index]!++;
    }
    const best = (among: readonly number[]): number =>
      among.reduce((a, b) => (matches[b]! > matches[a]! * CLEARLY_MORE ? b : a));
    return Int32Array.from(new Set([best(IN_ROW), best(IN_COLUMN), ...NEIGHBOURS.keys()]));
  }
}
